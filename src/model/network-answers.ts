/** What a planner is asked about a new network, and the settings that follow from it. */
import { z } from 'zod'
import { greatCircleKm, type Position } from './geography'
import { counted } from './problems'
import { DEFAULT_SETTINGS, givenSettingsSchema, kinds, MOST_MONEY, type GivenSettings } from './settings'
import { depotRowSchema } from './tables'

const { money, numberFrom, wholeFrom } = kinds

export const networkAnswersSchema = z.strictObject({
  /** `modules` is its spares, or the whole fleet if the hub list has no stock. */
  depot: depotRowSchema.pick({ name: true, address: true, lat: true, lon: true, modules: true }),
  currency: givenSettingsSchema.shape.currency.unwrap(),
  parcelsPerModule: wholeFrom(1, 10_000),
  moduleCostPerWeek: money,
  /** For each module moved, and for each km that it travels. */
  moveCost: money,
  moveCostPerKm: money,
  /** What one parcel that does not fit costs for a day. */
  overflowCostPerParcelDay: money,
  /** How long a parcel usually stays in a hub. */
  stayHours: numberFrom(0.25, 720),
  /** How far by road couriers may take a parcel to a hub with room. 0 if they may not. */
  divertKm: numberFrom(0, 50),
})

export type NetworkAnswers = z.infer<typeof networkAnswersSchema>

/** What the form starts with. */
export const USUAL_ANSWERS: Omit<NetworkAnswers, 'depot'> = {
  currency: 'USD',
  parcelsPerModule: 12,
  moduleCostPerWeek: 25,
  moveCost: 40,
  moveCostPerKm: 1.5,
  overflowCostPerParcelDay: 15,
  stayHours: 24,
  divertKm: 1,
}

const PERIODS = [1, 2, 3, 4, 6, 8, 12, 24] as const
const MIN_SLACK_MINUTES = 10
const CITY_ROAD_FACTOR = 1.3
const TAIL_WEEKS = { least: 4, most: 26 }

export function settingsFromAnswers(
  answers: NetworkAnswers,
  hubs: readonly Position[],
): { settings: GivenSettings; explanations: string[] } {
  const { parcelsPerModule, stayHours, divertKm, currency } = answers
  // Overflow is charged once a period, so a period should last about as long as a parcel stays.
  const misfit = (hours: number): number => Math.abs(Math.log(hours / stayHours))
  const period = PERIODS.reduce((best, hours) => (misfit(hours) < misfit(best) ? hours : best))
  // per module and period = per parcel and day × parcels per module × days per period
  const consignment = Math.min(MOST_MONEY, (answers.overflowCostPerParcelDay * parcelsPerModule * period) / 24)
  const { move, tail } = tailFor(answers, hubs)
  const amount = (value: number): string =>
    `${value.toLocaleString('en-US', { minimumFractionDigits: Number.isInteger(value) ? 0 : 2, maximumFractionDigits: 2 })} ${currency}`
  return {
    settings: {
      currency,
      period_hours: period,
      dwell_periods: Math.max(1, Math.round(stayHours / period)),
      parcel_m3: DEFAULT_SETTINGS.parcel_m3,
      module_m3: Number((parcelsPerModule * DEFAULT_SETTINGS.parcel_m3).toFixed(6)),
      holding_cost: answers.moduleCostPerWeek,
      relocation_fixed_cost: answers.moveCost,
      relocation_cost_per_km: answers.moveCostPerKm,
      consignment_cost: consignment,
      pooling_km: divertKm,
      road_factor: CITY_ROAD_FACTOR,
      min_slack_min: MIN_SLACK_MINUTES,
      tail_weeks: tail,
    },
    explanations: [
      `Room is checked ${period === 24 ? 'once a day' : period === 1 ? 'every hour' : `every ${period} hours`}, ` +
        `and a module's worth of parcels that do not fit then costs ${amount(consignment)}.`,
      divertKm > 0
        ? `Couriers may take parcels to a hub within ${divertKm} km, and have at least ${MIN_SLACK_MINUTES} minutes a shift for it.`
        : 'Parcels that do not fit are never taken to another hub.',
      `A typical move from the depot costs ${amount(move)}, with roads taken as ${CITY_ROAD_FACTOR} times the straight line. ` +
        `Plans count ${counted(tail, 'more week')} after their last, so that a move has time to repay.`,
    ],
  }
}

/** Long enough that a module which is not needed repays a typical trip to the depot and back, in holding saved. */
function tailFor(answers: NetworkAnswers, hubs: readonly Position[]): { move: number; tail: number } {
  const km = hubs.map((hub) => CITY_ROAD_FACTOR * greatCircleKm(hub, answers.depot)).sort((a, b) => a - b)
  const move = answers.moveCost + answers.moveCostPerKm * (km[Math.floor(km.length / 2)] ?? 0)
  const weeks = move === 0 ? 0 : Math.ceil((2 * move) / answers.moduleCostPerWeek)
  return { move, tail: Math.min(TAIL_WEEKS.most, Math.max(TAIL_WEEKS.least, weeks)) }
}
