import type { ReactNode } from 'react'
import { GROUPS, type SettingName } from '../../model/setting-groups'
import { isIdleSetting, type GivenSettings, type Settings } from '../../model/settings'
import { SETTING_GROUPS, settingText, settingWords } from '../data/setting-words'
import { Disclosure, Facts, type Fact } from '../ui'

/** Some of a run's `settings`, in the words of Data › Settings and under their groups' titles. */
export function SettingFacts(props: { summary: string; shown: GivenSettings; settings: Settings }): ReactNode {
  const { summary, shown, settings } = props
  const words = settingWords(settings)
  const names = (Object.keys(words) as SettingName[]).filter(
    (name) => shown[name] !== undefined && !isIdleSetting(name, settings),
  )
  if (names.length === 0) return null
  const factOf = (name: SettingName): Fact => [words[name].label, settingText(name, shown[name], settings)]
  return (
    <Disclosure summary={summary}>
      {GROUPS.map((group) => {
        const facts = names.filter((name) => words[name].group === group).map(factOf)
        return (
          facts.length > 0 && (
            <div key={group}>
              <strong>{SETTING_GROUPS[group].title}</strong>
              <Facts facts={facts} />
            </div>
          )
        )
      })}
    </Disclosure>
  )
}
