import type { SettingName } from '../../model/setting-groups'
import type { GivenSettings, Settings } from '../../model/settings'
import { SETTING_GROUPS, settingWords } from '../data/setting-words'
import { formatDate, type Fact } from '../ui'

/** The settings that the planner gave, in the words of Data › Settings and under their groups' titles. */
export function settingFacts(given: GivenSettings, settings: Settings): [title: string, facts: Fact[]][] {
  const words = settingWords(settings)
  const names = (Object.keys(words) as SettingName[]).filter((name) => given[name] !== undefined)
  function factOf(name: SettingName): Fact {
    const [value, { label, unit = '' }] = [given[name], words[name]]
    if (typeof value !== 'object')
      return [label, `${name === 'no_removals_until' ? formatDate(`${value}`) : value} ${unit}`]
    const entries = Object.entries(value).map(([key, one]) => `${key}: ${one}`)
    return [label, entries.join(', ')]
  }
  return Object.entries(SETTING_GROUPS).flatMap(([group, { title }]) => {
    const facts = names.filter((name) => words[name].group === group).map(factOf)
    return facts.length > 0 ? [[title, facts]] : []
  })
}
