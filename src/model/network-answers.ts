/** What a planner is asked about a new network, and the settings that follow from it. */
import { z } from 'zod'
import { accepts } from './accepts'
import { doorCount, doorSizes } from './doors'
import { msg, someOf, type Message } from './message'
import { freeDepotId } from './network'
import { DEFAULT_SETTINGS, givenSettingsSchema, kinds, type GivenSettings, type Settings } from './settings'
import { depotRowSchema, NO_TABLES, type HubRow, type NetworkTables } from './tables'
import {
  consignmentCostFor,
  MIN_SLACK_MINUTES,
  periodForStay,
  sitesOf,
  tailFor,
  USUAL_OVERFLOW_COST,
  USUAL_STAY_HOURS,
} from './working-settings'

const { money, numberFrom, wholeFrom } = kinds

/** What the set-up asks about a van and its crews. Speeds and minutes are left to Settings. */
export const vanAnswersSchema = givenSettingsSchema
  .pick({
    van_modules: true,
    crews: true,
    crew_days: true,
    crew_start: true,
    crew_hours: true,
    crew_day_cost: true,
    crew_cost_per_hour: true,
    van_cost_per_km: true,
  })
  .required()

export const networkAnswersSchema = z
  .strictObject({
    /** `modules` is its spares, or the whole fleet if the hub list has no stock. */
    depot: depotRowSchema.pick({ name: true, address: true, lat: true, lon: true, modules: true }),
    currency: givenSettingsSchema.shape.currency.unwrap(),
    /** Whose public holidays count. Left out, it follows the hubs' positions. */
    country: givenSettingsSchema.shape.country,
    parcelsPerModule: wholeFrom(1, 10_000),
    /** They take the place of `parcelsPerModule`. */
    doors: givenSettingsSchema.shape.doors,
    moduleCostPerWeek: money,
    /** The part of that which stops when the module goes back to the depot. Left out, all of it does. */
    costThatStopsPerWeek: money.optional(),
    van: vanAnswersSchema.optional(),
    /** Without a van: for each module moved, and for each km that it travels. */
    moveCost: money,
    moveCostPerKm: money,
    /** What one parcel that does not fit costs for a day. */
    overflowCostPerParcelDay: money,
    /** How long a parcel usually stays in a hub. */
    stayHours: numberFrom(0.25, 720),
    /** How far by road couriers may take a parcel to a hub with room. 0 if they may not. */
    divertKm: numberFrom(0, 50),
  })
  .refine(({ costThatStopsPerWeek = 0, moduleCostPerWeek }) => costThatStopsPerWeek <= moduleCostPerWeek, {
    path: ['costThatStopsPerWeek'],
    ...accepts(msg('accepts.within-hub-cost')),
  })

export type NetworkAnswers = z.infer<typeof networkAnswersSchema>

/** What the form starts with. */
export const USUAL_ANSWERS: Omit<NetworkAnswers, 'depot'> = {
  currency: 'USD',
  parcelsPerModule: 12,
  moduleCostPerWeek: 25,
  costThatStopsPerWeek: 15,
  moveCost: 40,
  moveCostPerKm: 1.5,
  overflowCostPerParcelDay: USUAL_OVERFLOW_COST,
  stayHours: USUAL_STAY_HOURS,
  divertKm: 1,
}

const CITY_ROAD_FACTOR = 1.3
const USUAL_PACE = describePace(DEFAULT_SETTINGS)

export function describePace({ van_kmh, visit_min, module_min }: Omit<Settings, 'shift_hours'>): Message {
  return msg('van.pace', { van_kmh, visit_min, module_min })
}

/** The network's tables, with a sentence on each choice that was made for the planner. */
export function tablesFromAnswers(
  answers: NetworkAnswers,
  hubs: readonly HubRow[],
): { tables: NetworkTables; explanations: Message[] } {
  const { doors, stayHours, divertKm, currency, country, moduleCostPerWeek, van } = answers
  const parcelsPerModule = doors ? doorCount(doors) : answers.parcelsPerModule
  const period = periodForStay(stayHours)
  const consignment = consignmentCostFor(answers.overflowCostPerParcelDay, parcelsPerModule, period)
  const settings: GivenSettings = {
    currency,
    ...(country && { country }),
    period_hours: period,
    dwell_periods: Math.max(1, Math.round(stayHours / period)),
    parcel_m3: DEFAULT_SETTINGS.parcel_m3,
    module_m3: Number((parcelsPerModule * DEFAULT_SETTINGS.parcel_m3).toFixed(6)),
    ...(doors && { doors }),
    holding_cost: moduleCostPerWeek,
    ...(van ?? { relocation_fixed_cost: answers.moveCost, relocation_cost_per_km: answers.moveCostPerKm }),
    consignment_cost: consignment,
    pooling_km: divertKm,
    road_factor: CITY_ROAD_FACTOR,
    min_slack_min: MIN_SLACK_MINUTES,
  }
  const depot_id = freeDepotId(hubs.map(({ hub_id }) => hub_id))
  const spareCost = Number((moduleCostPerWeek - (answers.costThatStopsPerWeek ?? moduleCostPerWeek)).toFixed(6))
  const depot = { ...answers.depot, depot_id, name: answers.depot.name || 'Depot', holding_cost: spareCost }
  const tables = { ...NO_TABLES, settings, hubs: [...hubs], depots: [depot] }
  const { trip, tail } = tailFor(sitesOf(tables))
  const priced = (amount: number): Message => msg('answers.amount', { amount, currency })
  return {
    tables: { ...tables, settings: { ...settings, tail_weeks: tail } },
    explanations: [
      ...(doors ? [msg('doors.answered', { count: parcelsPerModule, sizes: someOf(doorSizes(doors), Infinity) })] : []),
      msg('answers.period', { hours: period }),
      divertKm > 0
        ? msg('answers.diversion', { km: divertKm, minutes: MIN_SLACK_MINUTES })
        : msg('answers.no-diversion'),
      msg('answers.spares', {
        isFree: spareCost <= 0,
        cost: priced(spareCost),
        saves: trip.weeklySaving > 0,
        saving: priced(trip.weeklySaving),
      }),
      ...(van ? [USUAL_PACE] : []),
      msg(van ? 'van.tail' : 'answers.tail', { cost: priced(trip.cost), roadFactor: CITY_ROAD_FACTOR, weeks: tail }),
    ],
  }
}
