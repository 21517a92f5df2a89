import type { Settings } from '../../model/settings'
import type { ChangeKind } from '../../model/what-if'
import { SETTING_GROUPS, settingWords } from '../data/setting-words'
import { withPlainDates } from '../ui/format'

export const CHANGE_TITLES: Record<ChangeKind, string> = {
  demand: 'More or less demand',
  new_hub: 'A new hub',
  close_hub: 'A closed hub',
  modules: 'More or fewer modules',
  costs: 'Higher or lower costs at every hub',
  settings: 'Other costs, pooling or staffing',
  hub: 'Other limits or costs at a hub',
  staff: 'Other staff at a hub or cell',
}

/** By setting. Couriers and riders have settings with one label, so these say whose they are. */
export function settingLabels(settings: Settings): Map<string, { label: string; unit?: string; help: string }> {
  return new Map(
    Object.entries(settingWords(settings)).map(([name, { group, label, unit, help }]) => {
      const whose = group === 'couriers' || group === 'riders' ? `${SETTING_GROUPS[group].title}: ` : ''
      return [name, { label: whose + label, unit, help }]
    }),
  )
}

/** A change's sentence, with `pooling_km: 1, not 2` as "Couriers may divert up to 1 km, not 2". */
export function changeInWords(text: string, settings: Settings): string {
  const labels = settingLabels(settings)
  return withPlainDates(text).replace(
    /\b([a-z]+(?:_[a-z0-9]+)+)(?:: (\d+(?:\.\d+)?))?/g,
    (said, name: string, value?: string) => {
      const words = labels.get(name)
      if (!words) return said
      return value === undefined ? `“${words.label}”` : [words.label, value, words.unit].filter(Boolean).join(' ')
    },
  )
}
