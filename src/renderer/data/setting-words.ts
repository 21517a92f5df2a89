/** The group and unit of every setting, and its words from the catalogue. */
import { money, type Code } from '../../model/message'
import type { GivenSettings, Settings } from '../../model/settings'
import { t } from '../ui/words'

export type SettingName = Exclude<keyof GivenSettings, 'signatures' | 'demand_shifts'>

const GROUPS = ['modules', 'moves', 'overflow', 'time', 'couriers', 'riders'] as const
type Group = (typeof GROUPS)[number]
type Unit<Each = Code> = Each extends `setting.unit.${infer Name}` ? Name : never

export const SETTING_GROUPS = Object.fromEntries(
  GROUPS.map((group) => [
    group,
    { title: t(`setting.group.${group}.title`), about: t(`setting.group.${group}.about`) },
  ]),
) as Record<Group, { title: string; about: string }>

/** In the order of Data › Settings. The type makes sure that none is left out. */
const SETTINGS: Record<SettingName, readonly [Group, Unit?]> = {
  module_m3: ['modules', 'm3'],
  parcel_m3: ['modules', 'm3'],
  holding_cost: ['modules', 'money-a-week'],
  currency: ['modules'],
  min_modules: ['modules', 'modules'],
  max_modules: ['modules', 'modules'],
  size_m3: ['modules'],
  relocation_fixed_cost: ['moves', 'money'],
  relocation_cost_per_km: ['moves', 'money-a-km'],
  road_factor: ['moves', 'times-straight-line'],
  tail_weeks: ['moves', 'weeks'],
  max_moved_per_week: ['moves', 'modules-a-week'],
  no_removals_until: ['moves'],
  consignment_cost: ['overflow', 'money-a-period'],
  pooling_km: ['overflow', 'km'],
  min_slack_min: ['overflow', 'minutes-a-shift'],
  staffing_buffer: ['overflow', 'times-work'],
  period_hours: ['time', 'hours'],
  dwell_periods: ['time', 'periods'],
  shift_hours: ['time', 'hours-a-period'],
  scenario_count: ['time', 'possible-weeks'],
  country: ['time'],
  scenario_weights: ['time'],
  courier_wage: ['couriers', 'money-an-hour'],
  courier_m3: ['couriers', 'm3'],
  courier_detour_cost_per_km: ['couriers', 'money-a-km'],
  courier_detour_kmh: ['couriers', 'kmh'],
  courier_tour_kmh: ['couriers', 'kmh'],
  courier_stop_min: ['couriers', 'minutes'],
  courier_handling_min: ['couriers', 'minutes'],
  courier_tour_factor: ['couriers', 'times-stop-spacing'],
  rider_wage: ['riders', 'money-an-hour'],
  rider_m3: ['riders', 'm3'],
  rider_tour_cost_per_km: ['riders', 'money-a-km'],
  rider_tour_kmh: ['riders', 'kmh'],
  rider_linehaul_kmh: ['riders', 'kmh'],
  rider_setup_min: ['riders', 'minutes'],
  rider_stop_min: ['riders', 'minutes'],
  rider_handling_min: ['riders', 'minutes'],
  rider_tour_factor: ['riders', 'times-hub-spacing'],
}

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
    const [group, unit] = SETTINGS[name]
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
  const names = Object.keys(SETTINGS) as SettingName[]
  return Object.fromEntries(names.map((name) => [name, wordsOf(name)])) as Record<SettingName, SettingWords>
}

/** A sentence from the app, with each setting's name replaced by its label on Data › Settings. */
export function withSettingLabels(text: string, settings: Settings): string {
  const words = settingWords(settings)
  return text.replace(/\b[a-z]+(_[a-z0-9]+)+\b/g, (name) =>
    Object.hasOwn(words, name) ? `“${words[name as SettingName].label}”` : name,
  )
}
