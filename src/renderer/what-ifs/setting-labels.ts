import type { Settings } from '../../model/settings'
import { SETTING_GROUPS, settingWords } from '../data/setting-words'

/** By setting. Couriers and riders have settings with the same label, so these labels say whose they are. */
export function settingLabels(settings: Settings): Map<string, { label: string; unit?: string; help: string }> {
  return new Map(
    Object.entries(settingWords(settings)).map(([name, { group, label, unit, help }]) => {
      const isStaff = group === 'couriers' || group === 'riders'
      return [name, { label: isStaff ? `${SETTING_GROUPS[group].title}: ${label}` : label, unit, help }]
    }),
  )
}
