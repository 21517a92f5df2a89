/** A hub's weekly level is the network's index times its own standing. Each has an outlook of its own. */
import type { Day } from '../model/calendar'
import type { Network } from '../model/network'
import { runInflation, type DayNoise } from './day-noise'
import { hasNetworkEvent } from './events'
import type { HubEvidence } from './evidence'
import type { LevelSeries } from './level-filter'
import { outlooks, type Horizon, type Outlook } from './outlook'
import { clamp, isKnown, range } from './statistics'
import { weekLevel, type WeekdayProfile } from './weekdays'
import { yearlySeason } from './yearly-season'

export interface Levels {
  readonly index: Outlook
  /** Undefined for a hub with no evidence. */
  readonly standings: readonly (Outlook | undefined)[]
  /** By hub, how far its standing strayed in each recent week, in deviations. */
  readonly scores: readonly Float64Array[]
}

/** How fast the standings that the index is measured against follow their hubs. */
const FOLLOWING = 0.25
/** The variance of a hub's week around the index, beyond that of its days. It keeps big hubs from ruling the index. */
const OWN_VARIANCE = 0.02
const LEAST_INDEX = 0.01
const SCORED_WEEKS = 26

export function fitLevels(
  network: Network,
  fitted: { hubs: readonly HubEvidence[]; profiles: readonly WeekdayProfile[]; noise: DayNoise; firstDay: Day },
  horizon: Horizon,
): Levels {
  const weekly = fitted.hubs.map((hub, at) => weeklyLevels(hub, fitted.profiles[at], fitted.noise, at))
  const { index, scores } = networkIndex(weekly)
  const weeks = horizon.first + horizon.weeks
  const season = yearlySeason(index.values, weeks, 1)
  // An event for the whole network is the planner's word on that week, and last year's peak must not add to it.
  season.spike.forEach((spike, week) => {
    if (spike !== 0 && hasNetworkEvent(network, fitted.firstDay + 7 * week)) season.spike[week] = season.doubt[week] = 0
  })
  const standings = weekly.map(({ values, lumps, swings }) => {
    const relative = (value: number, week: number): number => value / index.values[week]
    const series = { values: values.map(relative), lumps: lumps.map(relative), swings }
    return { series, season: yearlySeason(series.values, weeks, 2) }
  })
  return {
    index: outlooks([{ series: index, season }], horizon)[0] as Outlook,
    standings: outlooks(standings, horizon),
    scores: scores.map((ofHub) => ofHub.slice(-SCORED_WEEKS)),
  }
}

function weeklyLevels(hub: HubEvidence, profile: WeekdayProfile, noise: DayNoise, at: number): LevelSeries {
  const series = emptySeries(hub.parcels.length / 7)
  const inflations = range(8).map((days) => runInflation(noise.carried, days))
  series.values.forEach((_, week) => {
    const { level, exposure } = weekLevel(hub, profile, 7 * week)
    let [days, squares] = [0, 0]
    for (let day = 7 * week; day < 7 * week + 7; day++) {
      if (!isKnown(hub.parcels[day])) continue
      days++
      squares += (hub.factors[day] * profile[day % 7]) ** 2
    }
    series.values[week] = level
    series.lumps[week] = (inflations[days] * noise.scatter[at].lumps) / exposure
    series.swings[week] = (inflations[days] * noise.scatter[at].swings * squares) / exposure ** 2
  })
  return series
}

function emptySeries(weeks: number): LevelSeries {
  return { values: new Float64Array(weeks).fill(NaN), lumps: new Float64Array(weeks), swings: new Float64Array(weeks) }
}

/**
 * Each week's index is a robust mean, over hubs, of the week's level over the hub's standing so far. Hubs that open,
 * close or go unreported therefore leave it where it was, as they would not leave a total.
 */
function networkIndex(weekly: readonly LevelSeries[]): { index: LevelSeries; scores: Float64Array[] } {
  const weeks = weekly[0].values.length
  const index = emptySeries(weeks)
  const scores = weekly.map(() => new Float64Array(weeks).fill(NaN))
  const standings = weekly.map(() => ({ value: 0, weeks: 0 }))
  let latest = 1
  for (let week = 0; week < weeks; week++) {
    const present = range(weekly.length).filter((hub) => isKnown(weekly[hub].values[week]))
    if (present.length === 0) continue
    const votes = present
      .filter((hub) => standings[hub].value > 0)
      .map((hub) => {
        const { values, lumps, swings } = weekly[hub]
        const chance = lumps[week] / (standings[hub].value * latest) + swings[week]
        const variance = (chance + OWN_VARIANCE) * (1 + 1 / standings[hub].weeks)
        return { hub, ratio: values[week] / standings[hub].value, chance, variance }
      })
    let [weights, chances] = [0, 0]
    for (const { chance, variance } of votes) {
      weights += 1 / variance
      chances += chance / variance ** 2
    }
    for (let round = 0; round < 4 && votes.length > 0; round++) {
      let total = 0
      for (const { ratio, variance } of votes) {
        const reach = round === 0 ? Infinity : 3 * Math.sqrt(variance) * latest
        total += clamp(ratio, latest - reach, latest + reach) / variance
      }
      latest = Math.max(LEAST_INDEX, total / weights)
    }
    index.values[week] = latest
    index.swings[week] = votes.length > 0 ? Math.min(1, chances / weights ** 2) : 0
    for (const { hub, ratio, variance } of votes)
      scores[hub][week] = clamp((ratio / latest - 1) / Math.sqrt(variance), -3, 3)
    // A week when next to nothing came says little about any hub's standing.
    for (const hub of latest > LEAST_INDEX ? present : []) {
      const standing = standings[hub]
      standing.value += Math.max(FOLLOWING, 1 / ++standing.weeks) * (weekly[hub].values[week] / latest - standing.value)
    }
  }
  return { index, scores }
}
