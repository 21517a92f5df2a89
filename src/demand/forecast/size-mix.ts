/**
 * Gives sizes to the parcels of a scenario. Of the parcels of some size or larger that a hub holds, the number that are
 * larger still is beta-binomial, with the hub's own share and the network's variation from day to day.
 */
import { bisectLeft, range, sum } from 'd3-array'
import { dateOf, dayOf, type Day } from '../../model/calendar'
import { hubDoorsOf } from '../../model/door-excess'
import type { Network } from '../../model/network'
import { sizeColumns, withSizes, type ScenarioWeek } from '../../model/scenarios'
import type { DemandHistory } from '../history/demand-history'
import { Random } from './random'
import { clamp } from './statistics'

/** A hub's mix is that of its last days with parcels of known size. */
const RECENT_DAYS = 182
/** The network's mix weighs as much as so many parcel-days of a hub's own. */
const PRIOR_PARCELS = 20
const MAX_CORRELATION = 0.5
/** Doors count as having run out once a hub's peaks have stopped at them on so many days, and never passed them. */
const MIN_FULL_DAYS = 4
const EM_ROUNDS = 5

/** One day at one hub. Each figure is by size, and counts that size or larger. */
interface SizedDay {
  readonly peaks: number[]
  /** On record. */
  readonly doors: readonly number[]
}

/** So many `parcels`, of which some were `larger`. */
interface Split {
  readonly parcels: number
  readonly larger: number
}

export class SizeMix {
  /** The hubs whose larger doors ran out, so that they are taken to get more large parcels than they held. */
  readonly fullHubs = new Set<number>()
  /** By size but the largest. */
  private readonly steps: { readonly shares: readonly number[]; readonly correlation: number }[]
  private readonly cdfs = new Map<number, Float64Array>()

  /** For a history that has sizes. Nothing from `before` on has any influence. */
  constructor(
    private readonly network: Network,
    private readonly history: DemandHistory,
    before: Day,
  ) {
    const { hubs, settings } = network
    const sizeCount = history.sizes!.length
    const days = hubs.map((_, hub) => daysAt(network, history, hub, before))
    const steady = new Set(settings.full_hubs?.flatMap(({ hub_id, was }) => (was === 'steady' ? hub_id : [])))
    for (let size = sizeCount - 1; size > 0; size--) {
      const { usual, correlation } = fitSplits(days, 0, size)
      days.forEach((own, hub) => {
        if (steady.has(hubs[hub].id) || !isCensored(own, size)) return
        this.fullHubs.add(hub)
        addTurnedAway(own, size, usual, correlation)
      })
    }
    const source = (hub: number): number =>
      days[hub].length > 0 ? hub : hubs.findIndex(({ id }) => id === hubs[hub].like)
    this.steps = range(sizeCount - 1).map((size) => {
      const { usual, shares, correlation } = fitSplits(days, size, size + 1)
      return { shares: hubs.map((_, hub) => shares[source(hub)] ?? usual), correlation }
    })
  }

  /** One draw for each hub, day and size serves all that day's periods, so that large parcels stay as others do. */
  addTo(drawn: ScenarioWeek, seed: number): ScenarioWeek {
    const week = withSizes(drawn, this.history.sizes)
    const { periodStarts, volumeM3 } = week
    const [columns, hubCount, steps] = [sizeColumns(week), this.network.hubs.length, this.steps.length]
    const uniforms = new Float64Array(hubCount * steps)
    for (let scenario = 0, at = 0; at < volumeM3.length; scenario++) {
      const random = new Random(seed, dayOf(week.week), scenario, 2)
      periodStarts.forEach((start, period) => {
        if (Math.floor(start / 24) !== Math.floor(periodStarts[period - 1] / 24)) {
          for (let each = 0; each < uniforms.length; each++) uniforms[each] = random.uniform()
        }
        for (let hub = 0; hub < hubCount; hub++, at++) {
          if (volumeM3[at] === 0) continue
          const all = volumeM3[at] / this.network.settings.parcel_m3
          let parcels = Math.max(1, Math.round(all))
          // A shift of demand leaves fractions of parcels, which all sizes share.
          const scale = all / parcels
          for (let size = 0; size <= steps && parcels > 0; size++) {
            const larger = size < steps ? bisectLeft(this.cdf(size, hub, parcels), uniforms[hub * steps + size]) : 0
            columns[size][at] = scale * (parcels - larger)
            parcels = larger
          }
        }
      })
    }
    return week
  }

  /** Without its last value, which is 1. */
  private cdf(size: number, hub: number, parcels: number): Float64Array {
    const key = (parcels * this.steps.length + size) * this.network.hubs.length + hub
    let cdf = this.cdfs.get(key)
    if (cdf) return cdf
    const { shares, correlation } = this.steps[size]
    cdf = betaBinomial(parcels, shares[hub], correlation).subarray(0, parcels)
    for (let count = 1; count < parcels; count++) cdf[count] += cdf[count - 1]
    this.cdfs.set(key, cdf)
    return cdf
  }
}

function daysAt({ hubs, settings }: Network, history: DemandHistory, hub: number, before: Day): SizedDay[] {
  const { firstDay, days, periodHours, hubCount } = history
  const { perModule, fixed } = hubDoorsOf(settings, [hubs[hub]])!
  const columns = sizeColumns(history)
  const found: SizedDay[] = []
  const perDay = 24 / periodHours
  for (let day = Math.min(days, before - firstDay) - 1; day >= 0 && found.length < RECENT_DAYS; day--) {
    const peaks = columns.map(() => 0)
    for (let period = day * perDay; period < (day + 1) * perDay; period++) {
      for (let size = columns.length - 1, larger = 0; size >= 0; size--) {
        larger += columns[size][period * hubCount + hub]
        peaks[size] = Math.max(peaks[size], Math.round(larger))
      }
    }
    if (peaks[0] === 0) continue
    const { modules } = hubs[hub].past_modules?.find(({ until }) => until > dateOf(firstDay + day)) ?? hubs[hub]
    found.push({ peaks, doors: perModule.map((each, size) => fixed[0][size] + modules * each) })
  }
  return found
}

/** How many of the parcels of the size `among` or larger are of `size` or larger: in the network, and by hub. */
function fitSplits(
  byHub: readonly (readonly SizedDay[])[],
  among: number,
  size: number,
): { usual: number; shares: number[]; correlation: number } {
  const splits = byHub.map((days) =>
    days.flatMap(({ peaks }) => (peaks[among] > 0 ? { parcels: peaks[among], larger: peaks[size] } : [])),
  )
  const usual = shareOf(splits.flat(), 0, 0)
  const shares = splits.map((own) => shareOf(own, usual, PRIOR_PARCELS))
  return { usual, shares, correlation: correlationOf(splits, shares) }
}

function shareOf(splits: readonly Split[], prior: number, weight: number): number {
  const parcels = weight + sum(splits, (split) => split.parcels)
  return parcels > 0 ? (weight * prior + sum(splits, ({ larger }) => larger)) / parcels : 0
}

/** By the method of moments: Var = n·p·(1 − p)·(1 + (n − 1)·correlation). */
function correlationOf(byHub: readonly (readonly Split[])[], shares: readonly number[]): number {
  let [excess, scale] = [0, 0]
  byHub.forEach((splits, hub) => {
    for (const { parcels, larger } of splits) {
      const variance = parcels * shares[hub] * (1 - shares[hub])
      excess += ((larger - parcels * shares[hub]) ** 2 - variance) / parcels
      scale += (variance * (parcels - 1)) / parcels
    }
  })
  return scale > 0 ? clamp(excess / scale, 0, MAX_CORRELATION) : 0
}

const isFull = ({ peaks, doors }: SizedDay, size: number): boolean => doors[size] > 0 && peaks[size] === doors[size]

function isCensored(days: readonly SizedDay[], size: number): boolean {
  const full = days.filter((day) => isFull(day, size))
  return full.length >= MIN_FULL_DAYS && days.every(({ peaks, doors }) => peaks[size] <= doors[size])
}

/** Raises the peaks of full days by expectation–maximisation: each had at least the large parcels that it shows. */
function addTurnedAway(days: readonly SizedDay[], size: number, usual: number, correlation: number): void {
  let larger = days.map(({ peaks }) => peaks[size])
  for (let round = 0; round < EM_ROUNDS; round++) {
    const splits = days.map(({ peaks }, at) => ({ parcels: peaks[0], larger: larger[at] }))
    const share = shareOf(splits, usual, PRIOR_PARCELS)
    larger = days.map((day) => {
      const { peaks } = day
      if (!isFull(day, size)) return peaks[size]
      const tail = betaBinomial(peaks[0], share, correlation).subarray(peaks[size])
      return peaks[size] + (sum(tail, (chance, more) => chance * more) / sum(tail) || 0)
    })
  }
  days.forEach(({ peaks }, at) => {
    const more = larger[at] - peaks[size]
    for (let smaller = 1; smaller <= size; smaller++) peaks[smaller] = Math.min(peaks[0], peaks[smaller] + more)
  })
}

/** The chance of each count from 0 to `trials`. */
function betaBinomial(trials: number, share: number, correlation: number): Float64Array {
  const logs = new Float64Array(trials + 1)
  if (share <= 0 || share >= 1) return logs.fill(1, share <= 0 ? 0 : trials, share <= 0 ? 1 : trials + 1)
  const spread = correlation / (1 - correlation)
  let highest = 0
  for (let count = 0; count < trials; count++) {
    const odds = (share + count * spread) / (1 - share + (trials - count - 1) * spread)
    logs[count + 1] = logs[count] + Math.log((odds * (trials - count)) / (count + 1))
    highest = Math.max(highest, logs[count + 1])
  }
  const weights = logs.map((log) => Math.exp(log - highest))
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}
