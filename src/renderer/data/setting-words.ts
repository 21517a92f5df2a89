/** Every setting in the planner's words. The type makes sure that none is left out. */
import type { GivenSettings, Settings } from '../../model/settings'
import { formatMoney, formatNumber, formatParcels } from '../ui/format'

export type SettingName = Exclude<keyof GivenSettings, 'signatures' | 'demand_shifts'>

export const SETTING_GROUPS = {
  modules: { title: 'Modules and parcels', about: 'Each hub can have limits and costs of its own, under Hubs.' },
  moves: { title: 'Moves', about: 'What it costs to take a module from one site to another.' },
  overflow: {
    title: 'Parcels that do not fit',
    about: 'They are diverted to a neighbour with room, or else left with a shop.',
  },
  time: { title: 'Time and forecast', about: 'How finely, and how many times over, each week is looked at.' },
  couriers: {
    title: 'Couriers',
    about: 'They carry parcels between a hub and its customers. These figures price a diversion.',
  },
  riders: { title: 'Riders', about: 'They drive parcels to the hubs of a cell. These figures price a diversion, too.' },
}

export interface SettingWords {
  readonly group: keyof typeof SETTING_GROUPS
  readonly label: string
  readonly unit?: string
  readonly help: string
  /** What a blank stands for, where that is not a plain default value. */
  readonly blank?: string
}

export function settingWords(settings: Settings): Record<SettingName, SettingWords> {
  const { currency, parcel_m3, module_m3, period_hours, dwell_periods, consignment_cost } = settings
  const inParcels = (m3: number): string => formatParcels(m3 / parcel_m3)
  // per parcel and day = per module and period ÷ parcels per module × periods per day
  const perParcelDay = ((consignment_cost * parcel_m3) / module_m3) * (24 / period_hours)
  const inGroup =
    (group: SettingWords['group']) =>
    (label: string, unit: string | undefined, help: string, blank?: string): SettingWords => ({
      group,
      label,
      unit,
      help,
      blank,
    })
  const [module, move, overflow, time, courier, rider] = (
    ['modules', 'moves', 'overflow', 'time', 'couriers', 'riders'] as const
  ).map(inGroup)
  const perKm = `${currency} a km`
  return {
    module_m3: module('A module holds', 'm³', `That is ${inParcels(module_m3)}.`),
    parcel_m3: module('A parcel takes', 'm³', 'Where the export gives no size or volume.'),
    holding_cost: module(
      'A module at a hub costs',
      `${currency} a week`,
      'Rent, lease and upkeep. What a spare still costs is under Depots.',
    ),
    currency: module('Currency', undefined, 'Only a name: no figure is converted.'),
    min_modules: module('A hub has at least', 'modules', 'While it is open.'),
    max_modules: module('A hub has room for', 'modules', 'No plan gives it more.'),
    size_m3: module(
      'Parcel sizes, in m³',
      undefined,
      'A line for each size that exports name, as in “S = 0.01”.',
      'None',
    ),

    relocation_fixed_cost: move('Moving a module costs', currency, 'Loading and fitting it, whatever the distance.'),
    relocation_cost_per_km: move('And for the distance', perKm, 'For each module.'),
    road_factor: move('Roads are', '× the straight line', 'About 1.3 in a city. Imported distances come first.'),
    tail_weeks: move('Time for a move to repay', 'weeks', 'A plan’s last week counts this many more times.'),
    max_moved_per_week: move('The crew can move', 'modules a week', 'No plan asks for more.', 'No limit'),
    no_removals_until: move(
      'No removals until',
      undefined,
      'Before this date no hub loses a module, as ahead of a peak.',
    ),

    consignment_cost: overflow(
      'A module’s worth of overflow costs',
      `${currency} a period`,
      `That is ${formatMoney(perParcelDay, currency)} a parcel and day.`,
    ),
    pooling_km: overflow('Couriers may divert up to', 'km', 'By road, within a cell. Enter 0 if they may not.'),
    min_slack_min: overflow(
      'Time for diverting, at least',
      'minutes a shift',
      'About 10 suits most networks. A roster comes first.',
    ),
    staffing_buffer: overflow('Spare staff', '× the work', 'Enter 0.1 for a tenth more than the work needs.'),

    period_hours: time(
      'Room is checked every',
      'hours',
      'This is one period: 1, 2, 3, 4, 6, 8, 12 or 24. If you change it, check the cost of overflow and the stay.',
    ),
    dwell_periods: time(
      'A parcel stays',
      'periods',
      `That is ${formatNumber(dwell_periods * period_hours)} h. For exports that do not say when parcels left.`,
    ),
    shift_hours: time('Staff work', 'hours a period', 'The time that each courier and rider has.', 'A period, up to 8'),
    scenario_count: time(
      'Plans are tried against',
      'possible weeks',
      'More give steadier plans, and take longer.',
      'As many as needed',
    ),
    country: time('Public holidays of', undefined, 'The forecast learns what they do to demand.'),
    scenario_weights: time(
      'Weights of imported scenarios',
      undefined,
      'A line for each, as in “peak = 2”.',
      'All equal',
    ),

    courier_wage: courier('Wage', `${currency} an hour`, 'For the time that a diversion takes.'),
    courier_m3: courier('Load', 'm³', `That is ${inParcels(settings.courier_m3)} a trip.`),
    courier_detour_cost_per_km: courier('Cost of a detour', perKm, 'Beside the wage.'),
    courier_detour_kmh: courier('Speed on a detour', 'km/h', 'From hub to hub.'),
    courier_tour_kmh: courier('Speed on a round', 'km/h', 'From customer to customer.'),
    courier_stop_min: courier('Each stop takes', 'minutes', 'Parking and getting to the door.'),
    courier_handling_min: courier('Each parcel takes', 'minutes', 'Finding it and handing it over.'),
    courier_tour_factor: courier('Length of a round', '× the spacing of stops', 'Higher where streets wind.'),

    rider_wage: rider('Wage', `${currency} an hour`, 'For the time that a diversion takes.'),
    rider_m3: rider('Load', 'm³', `That is ${inParcels(settings.rider_m3)} a trip.`),
    rider_tour_cost_per_km: rider('Cost of driving', perKm, 'Beside the wage.'),
    rider_tour_kmh: rider('Speed on a round', 'km/h', 'From hub to hub.'),
    rider_linehaul_kmh: rider('Speed to the round', 'km/h', 'From the cell’s base and back.'),
    rider_setup_min: rider('Getting ready takes', 'minutes', 'Once a shift.'),
    rider_stop_min: rider('Each stop takes', 'minutes', 'Parking at a hub.'),
    rider_handling_min: rider('Each parcel takes', 'minutes', 'Loading or unloading it.'),
    rider_tour_factor: rider('Length of a round', '× the spacing of hubs', 'Higher where streets wind.'),
  }
}

/** A sentence from the app, with each setting's name replaced by its label on Data › Settings. */
export function withSettingLabels(text: string, settings: Settings): string {
  const words = settingWords(settings)
  return text.replace(/\b[a-z]+(_[a-z0-9]+)+\b/g, (name) =>
    Object.hasOwn(words, name) ? `“${words[name as SettingName].label}”` : name,
  )
}
