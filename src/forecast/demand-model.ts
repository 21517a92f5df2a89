import { dateOf, type Day } from '../model/calendar'
import type { Network } from '../model/network'
import { InputError } from '../model/problems'
import { lastKnownDay, peaksBefore, type DailyPeaks } from './daily-peaks'
import { fitDayNoise } from './day-noise'
import { gatherEvidence, type Evidence } from './evidence'
import { withBorrowing, type HubModel } from './hub-model'
import { fitLevels } from './levels'
import type { Outlook } from './outlook'
import { countKnown, isKnown } from './statistics'
import type { Tails } from './tails'
import { Neighbourhoods, type Shares } from './together'
import { weekdayProfiles } from './weekdays'

/** All that is needed to draw daily peaks for some weeks. */
export interface DemandModel {
  readonly network: Network
  readonly from: Day
  readonly weeks: number
  /** The part of the history that it rests on. */
  readonly peaks: DailyPeaks
  readonly lastDay: Day
  readonly evidence: Evidence
  readonly index: Outlook
  /** Undefined for a hub with no demand of its own. */
  readonly hubs: readonly (HubModel | undefined)[]
  /** The correlation between one day's normal score and the next. */
  readonly carried: number
  readonly tails: Tails
  readonly neighbourhoods: Neighbourhoods
  readonly daysTogether: Shares
  readonly weeksTogether: Shares
}

/** Three years, and enough besides to tell the first one's spikes. */
const MOST_WEEKS = 165
const MOST_WEEKS_AHEAD = 520
const USUAL_DAYS: Shares = { network: 0.1, cell: 0.15, near: 0 }
const USUAL_WEEKS: Shares = { network: 0, cell: 0.1, near: 0 }

/** Fits the days before the Monday `from`, whatever else `allPeaks` holds. */
export function fitDemand(network: Network, allPeaks: DailyPeaks, from: Day, weeks: number): DemandModel {
  const peaks = peaksBefore(allPeaks, from, MOST_WEEKS)
  const { firstDay } = peaks
  const lastDay = lastKnownDay(peaks)
  if (from - lastDay > 7 * MOST_WEEKS_AHEAD) {
    throw new InputError(
      `The history ends on ${dateOf(lastDay)}, over ten years before ${dateOf(from)}. Check the year, or add a newer export.`,
    )
  }
  const evidence = gatherEvidence(network, peaks, from)
  if (!evidence.hubs.some(({ parcels }) => parcels.some((count) => count > 0))) {
    throw new InputError('Every day with parcels falls in an event with a factor of 0. Check the dates of the events.')
  }
  const profiles = weekdayProfiles(network, evidence.hubs)
  const noise = fitDayNoise(evidence.hubs, profiles)
  const horizon = { first: (from - firstDay) / 7, weeks }
  const levels = fitLevels(network, { hubs: evidence.hubs, profiles, noise, firstDay }, horizon)
  const isWhole = (days: Float64Array): boolean => days.every((count) => !isKnown(count) || Number.isInteger(count))
  const own = levels.standings.map(
    (standing, hub) =>
      standing && {
        standing,
        profile: profiles[hub],
        scatter: noise.scatter[hub],
        isWhole: isWhole(peaks.parcels[hub]),
        knownDays: countKnown(evidence.hubs[hub].parcels),
        lastScore: noise.scores[hub].at(lastDay - firstDay - 7 * peaks.weeks) ?? NaN,
      },
  )
  const neighbourhoods = new Neighbourhoods(network)
  return {
    network,
    from,
    weeks,
    peaks,
    lastDay,
    evidence,
    index: levels.index,
    hubs: own.map((_, hub) => (evidence.merged.has(hub) ? undefined : withBorrowing(network, own, hub))),
    carried: Math.min(0.9, noise.carried / noise.visible),
    tails: noise.tails,
    neighbourhoods,
    daysTogether: neighbourhoods.measure(noise.scores, USUAL_DAYS, noise.visible),
    weeksTogether: neighbourhoods.measure(levels.scores, USUAL_WEEKS),
  }
}
