/** The group and unit of every setting. Both name codes of the catalogue. */
import type { Code } from './message'
import type { GivenSettings } from './settings'

export type SettingName = Exclude<
  keyof GivenSettings,
  'signatures' | 'crew_calendar' | 'demand_shifts' | 'silences' | 'full_hubs'
>

export const GROUPS = ['modules', 'crew', 'moves', 'overflow', 'time', 'couriers', 'riders'] as const
export type Group = (typeof GROUPS)[number]
/** Few planners change these, so Data › Settings shows them only when asked. */
export const FOLDED_GROUPS: readonly Group[] = ['couriers', 'riders']
/** What a screen counts a setting in. `planner-units.ts` converts those that files count otherwise. */
export type Unit<Each = Code> = Each extends `setting.unit.${infer Name}` ? Name : never

/** In the order of Data › Settings. The type makes sure that none is left out. */
export const GROUP_AND_UNIT: Record<SettingName, readonly [Group, Unit?]> = {
  module_m3: ['modules', 'parcels'],
  doors: ['modules'],
  parcel_m3: ['modules', 'litres'],
  holding_cost: ['modules', 'money-a-week'],
  currency: ['modules'],
  min_modules: ['modules', 'modules'],
  max_modules: ['modules', 'modules'],
  size_m3: ['modules', 'litres'],
  van_modules: ['crew', 'modules'],
  crews: ['crew'],
  crew_days: ['crew'],
  crew_start: ['crew'],
  crew_hours: ['crew', 'hours'],
  crew_day_cost: ['crew', 'money'],
  crew_cost_per_hour: ['crew', 'money-an-hour'],
  van_cost_per_km: ['crew', 'money-a-km'],
  van_kmh: ['crew', 'kmh'],
  visit_min: ['crew', 'minutes'],
  module_min: ['crew', 'minutes'],
  relocation_fixed_cost: ['moves', 'money'],
  relocation_cost_per_km: ['moves', 'money-a-km'],
  road_factor: ['moves', 'times-straight-line'],
  tail_weeks: ['moves', 'weeks'],
  max_moved_per_week: ['moves', 'modules-a-week'],
  no_removals_until: ['moves'],
  consignment_cost: ['overflow', 'money-a-parcel-day'],
  pooling_km: ['overflow', 'km'],
  min_slack_min: ['overflow', 'minutes-a-shift'],
  staffing_buffer: ['overflow', 'percent'],
  period_hours: ['time', 'hours'],
  dwell_periods: ['time', 'hours-of-stay'],
  shift_hours: ['time', 'hours'],
  scenario_count: ['time', 'possible-weeks'],
  country: ['time'],
  scenario_weights: ['time'],
  courier_wage: ['couriers', 'money-an-hour'],
  courier_m3: ['couriers', 'parcels'],
  courier_detour_cost_per_km: ['couriers', 'money-a-km'],
  courier_detour_kmh: ['couriers', 'kmh'],
  courier_tour_kmh: ['couriers', 'kmh'],
  courier_stop_min: ['couriers', 'minutes'],
  courier_handling_min: ['couriers', 'minutes'],
  courier_tour_factor: ['couriers', 'times-stop-spacing'],
  rider_wage: ['riders', 'money-an-hour'],
  rider_m3: ['riders', 'parcels'],
  rider_tour_cost_per_km: ['riders', 'money-a-km'],
  rider_tour_kmh: ['riders', 'kmh'],
  rider_linehaul_kmh: ['riders', 'kmh'],
  rider_setup_min: ['riders', 'minutes'],
  rider_stop_min: ['riders', 'minutes'],
  rider_handling_min: ['riders', 'minutes'],
  rider_tour_factor: ['riders', 'times-hub-spacing'],
}
