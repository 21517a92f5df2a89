import { hasCode, type Message } from '../../model/message'
import { isSettingName } from '../../model/planner-units'
import type { SettingName } from '../../model/setting-groups'
import type { Settings } from '../../model/settings'
import { say as sayAt } from '../../text/say'
import { settingText } from '../data/setting-words'
import { capitalise, say, t } from '../ui'
import { settingLabels } from '../what-ifs/setting-labels'

/** Plans record a setting as `name=value`, and the oldest within a finished sentence. */
function settingsIn(line: Message): SettingName[] {
  return [...(sayAt(line, 'file').match(/\w+(?==)/g) ?? [])].filter(isSettingName)
}

/** What a plan assumed, in the screens' words: a sentence each, and the settings that were left at their defaults. */
export function assumedOnScreen(
  assumed: readonly Message[],
  settings: Settings,
): { lines: string[]; defaults: Partial<Settings> } {
  const labels = settingLabels(settings)
  const lines: string[] = []
  const defaults: SettingName[] = []
  for (const line of assumed) {
    const names = settingsIn(line)
    if (hasCode(line, 'assumed.derived')) {
      const [name] = names
      const value = settingText(name, line.values.value as string | number, settings)
      lines.push(t('assumed.derived-on-screen', { label: labels.get(name)!.label, value, reason: line.values.reason }))
    } else if (names.length > 0) defaults.push(...names)
    else lines.push(capitalise(say(line)))
  }
  return { lines, defaults: Object.fromEntries(defaults.map((name) => [name, settings[name]])) }
}
