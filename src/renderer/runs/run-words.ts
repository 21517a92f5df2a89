/** A run's settings and messages, in the words that Data › Settings uses. */
import type { GivenSettings, Settings } from '../../model/settings'
import { SETTING_GROUPS, settingWords, type SettingName } from '../data/setting-words'
import { fieldLabel } from '../imports/words'
import { withPlainDates } from '../ui/format'

/** The forecast names a hub's fields as a hub list does, such as `under "closes"`. */
export function withPlainFields(message: string): string {
  return withPlainDates(message).replace(
    /\bunder "([a-z_]+)"/g,
    (_, field: string) => `under “${fieldLabel(field)}” in Data › Hubs`,
  )
}

/** The solver names settings as a case file does, such as `pooling_km`. */
export function inPlainWords(message: string, settings: Settings): string {
  const words = new Map(Object.entries(settingWords(settings)))
  return withPlainFields(message).replace(/\b[a-z]+(_[a-z0-9]+)+\b/g, (name) =>
    words.has(name) ? `“${words.get(name)!.label}”` : name,
  )
}

/** The settings that the planner gave, as labels and values under their groups' titles. */
export function describeSettings(
  given: GivenSettings,
  settings: Settings,
): [title: string, facts: [string, string][]][] {
  const words = settingWords(settings)
  const names = (Object.keys(words) as SettingName[]).filter((name) => given[name] !== undefined)
  const describe = (name: SettingName): [string, string] => {
    const [value, { label, unit = '' }] = [given[name], words[name]]
    if (typeof value !== 'object') return [label, `${withPlainDates(`${value}`)} ${unit}`]
    return [
      label,
      Object.entries(value)
        .map(([key, one]) => `${key}: ${one}`)
        .join(', '),
    ]
  }
  return Object.entries(SETTING_GROUPS).flatMap(([group, { title }]) => {
    const facts = names.filter((name) => words[name].group === group).map(describe)
    return facts.length > 0 ? [[title, facts]] : []
  })
}
