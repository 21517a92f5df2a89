/** Every setting in the planner's words. */
import { money } from '../../model/message'
import { GROUP_AND_UNIT, GROUPS, type Group, type SettingName } from '../../model/setting-groups'
import type { Settings } from '../../model/settings'
import { t } from '../ui/words'

export const SETTING_GROUPS = Object.fromEntries(
  GROUPS.map((group) => [
    group,
    { title: t(`setting.group.${group}.title`), about: t(`setting.group.${group}.about`) },
  ]),
) as Record<Group, { title: string; about: string }>

/** Where a blank does not stand for a plain default value. */
const EXPLAINED_BLANKS = ['size_m3', 'max_moved_per_week', 'shift_hours', 'scenario_count', 'scenario_weights'] as const

export interface SettingWords {
  readonly group: Group
  readonly label: string
  readonly unit?: string
  readonly help: string
  readonly blank?: string
}

export function settingWords(settings: Settings): Record<SettingName, SettingWords> {
  const { currency, parcel_m3, module_m3, period_hours, dwell_periods, consignment_cost } = settings
  // per parcel and day = per module and period ÷ parcels per module × periods per day
  const perParcelDay = money(((consignment_cost * parcel_m3) / module_m3) * (24 / period_hours), currency)
  const wordsOf = (name: SettingName): SettingWords => {
    const [group, unit] = GROUP_AND_UNIT[name]
    const parcels = unit === 'm3' ? Math.round(Number(settings[name]) / parcel_m3) : 0
    const blank = EXPLAINED_BLANKS.find((other) => other === name)
    return {
      group,
      label: t(`setting.${name}.label`),
      unit: unit && t(`setting.unit.${unit}`, { currency }),
      help: t(`setting.${name}.help`, { parcels, perParcelDay, stayHours: dwell_periods * period_hours }),
      blank: blank && t(`setting.${blank}.blank`),
    }
  }
  const names = Object.keys(GROUP_AND_UNIT) as SettingName[]
  return Object.fromEntries(names.map((name) => [name, wordsOf(name)])) as Record<SettingName, SettingWords>
}
