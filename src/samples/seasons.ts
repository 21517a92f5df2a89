import { maxIndex, mean, sum } from 'd3-array'
import { factorAt } from '../demand/forecast/distributions'
import type { Random } from '../demand/forecast/random'
import { daysSinceMonday, type Day } from '../model/calendar'
import { apartKm, type CityLayout } from './layout'
import { LAND_USES, type LandUse } from './names'
import type { CityScale } from './sizes'

export const OPENING_HOUR = 8
export const HOURS_OPEN = 10

/** A hub's expected demand: its size times four seasons, each with a mean of 1. */
export interface HubSeasons {
  readonly use: LandUse
  readonly parcelsPerHour: number
  readonly pickupShare: number
  /** January first. */
  readonly monthly: readonly number[]
  /** A cycle of four weeks, as with pay days and billing runs. */
  readonly weekly: readonly number[]
  /** Monday first. */
  readonly daily: readonly number[]
  /** From the opening hour. */
  readonly hourly: readonly number[]
}

/** The seasons of each land use, in per cent. A hub's are a mix of the three, times random noise. */
const PROFILES = {
  homes: {
    pickupShare: 0.15,
    monthly: [98, 95, 97, 98, 98, 95, 90, 88, 98, 102, 114, 127],
    daily: [108, 112, 106, 102, 98, 96, 78],
    hourly: [70, 85, 95, 95, 90, 90, 100, 115, 130, 130],
  },
  offices: {
    pickupShare: 0.35,
    monthly: [102, 104, 106, 102, 101, 97, 84, 78, 106, 109, 111, 100],
    daily: [120, 124, 120, 117, 109, 62, 48],
    hourly: [95, 125, 130, 115, 90, 100, 105, 100, 80, 60],
  },
  shops: {
    pickupShare: 0.25,
    monthly: [88, 86, 91, 96, 101, 107, 114, 116, 95, 92, 100, 114],
    daily: [90, 90, 94, 100, 114, 124, 88],
    hourly: [60, 80, 100, 120, 130, 120, 105, 100, 100, 85],
  },
}

const HUBS_PER_QUARTER = 9
const QUARTER_KM = 0.9
const DAYS_PER_MONTH = 365.2425 / 12

/** A hub's mix of land uses is weighted by the quarters near it, so neighbours resemble each other without being alike. */
export function seasonsOf(
  { hubs }: CityLayout,
  { parcelsPerHour, seasonStrength }: CityScale,
  random: Random,
): HubSeasons[] {
  const quarters = Array.from({ length: Math.ceil(hubs.length / HUBS_PER_QUARTER) }, (_, index) => ({
    ...random.pick(hubs),
    use: LAND_USES[index % LAND_USES.length],
  }))
  const sizes = withMeanOne(hubs.map(() => factorAt(Math.max(-2, Math.min(2, random.normal())), 0.38)))
  return hubs.map((hub, index) => {
    const weights = LAND_USES.map((use) => {
      const ofUse = quarters.filter((quarter) => quarter.use === use)
      const nearness = sum(ofUse, (quarter) => Math.exp(-((apartKm(hub, quarter) / QUARTER_KM) ** 2)))
      return (nearness + (use === 'homes' ? 0.2 : 0.04)) * factorAt(random.normal(), 0.7)
    })
    const mix = (value: (profile: (typeof PROFILES)[LandUse]) => number): number =>
      sum(withMeanOne(weights), (weight, use) => (weight * value(PROFILES[LAND_USES[use]])) / weights.length)
    const season = (name: 'monthly' | 'daily' | 'hourly', noise: number): number[] =>
      withMeanOne(
        PROFILES.homes[name].map((_, at) => mix((profile) => profile[name][at]) * factorAt(random.normal(), noise)),
      )
    return {
      use: LAND_USES[maxIndex(weights)],
      parcelsPerHour: parcelsPerHour * sizes[index],
      pickupShare: mix(({ pickupShare }) => pickupShare),
      monthly: season('monthly', 0.08 * seasonStrength),
      weekly: withMeanOne([0, 1, 2, 3].map(() => factorAt(random.normal(), 0.05 * seasonStrength))),
      daily: season('daily', 0.05),
      hourly: season('hourly', 0.07),
    }
  })
}

/** The hub's expected parcels an hour on this day, before the hourly season. Each month blends into the next. */
export function parcelsPerHourOn({ parcelsPerHour, monthly, weekly, daily }: HubSeasons, day: Day): number {
  const months = day / DAYS_PER_MONTH - 0.5
  const month = Math.floor(months)
  const at = (season: readonly number[], index: number): number => season.at(index % season.length) ?? 1
  const ofMonth = at(monthly, month) + (months - month) * (at(monthly, month + 1) - at(monthly, month))
  return parcelsPerHour * ofMonth * at(weekly, Math.floor((day + 3) / 7)) * daily[daysSinceMonday(day)]
}

function withMeanOne(values: readonly number[]): number[] {
  const average = mean(values)!
  return values.map((value) => value / average)
}
