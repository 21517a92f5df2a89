/**
 * Demand, in parcels held at once. The first call after a change of data waits for a job; later ones answer at once.
 * The events calendar is the `events` list of `getLists` and `saveLists`.
 */
import { z } from 'zod'
import type { IsoDate, Week } from '../model/calendar'
import type { BacktestScore, Band } from '../model/forecast-figures'
import type { Message } from '../model/message'
import { id, siteId, takes } from './call'

/** The doors of one size or larger at a hub, and the first forecast week's parcels that need them. */
export interface SizeOutlook {
  readonly size: string
  readonly doors: number
  readonly nextPeak: Band
  /** That they run out in that week. */
  readonly chance: number
}

export interface PlaceOutlook {
  /** For a hub with doors, from the smallest up. */
  readonly sizes?: readonly SizeOutlook[]
  /** The parcels that its modules hold, counting those that are still coming. */
  readonly capacity: number
  /** The highest of the last four weeks of history. */
  readonly recentPeak: number | null
  /** The first forecast week's peak. */
  readonly nextPeak: Band
}

export interface DemandOverview {
  /** The first week of the forecast, or of the imported scenarios. */
  readonly from: Week
  readonly weeks: number
  readonly hubs: readonly (PlaceOutlook & { readonly hubId: string; readonly name: string; readonly cell: string })[]
  readonly cells: readonly (PlaceOutlook & { readonly cell: string })[]
  /** What the forecast warns of, and what it takes the history to mean. */
  readonly warnings: readonly Message[]
}

export interface PlaceDemand {
  readonly capacity: number
  /** The room that stood there before each date, in order of date. From the last date on, it is `capacity`. */
  readonly pastCapacity: readonly { readonly until: IsoDate; readonly capacity: number }[]
  /** Each day's peak, from `firstDay` on. Null is unknown, which is not the same as none. */
  readonly history: { readonly firstDay: IsoDate; readonly peaks: readonly (number | null)[] } | null
  /** Each day's peak. */
  readonly forecast: readonly (Band & { readonly date: IsoDate })[]
  /** Each week's peak. */
  readonly forecastWeeks: readonly (Band & { readonly week: Week })[]
  /** Mean parcels held, as `parcels[weekday][column]`, with Monday first and each column `hours` wide. */
  readonly heatMap: { readonly hours: number; readonly parcels: readonly (readonly (number | null)[])[] }
  /** Days so far from the usual that the forecast sets them aside. */
  readonly freakDays: readonly { date: IsoDate; hubId: string; parcels: number; usual: number }[]
  /** Days on which a hub was full, so that more parcels came than the history shows. In order. */
  readonly fullDays: readonly IsoDate[]
}

export interface BacktestReport {
  /** The result in plain words, or why there is none yet. */
  readonly sentence: Message
  /** Ours first, then the baselines. Empty if the history is too short. */
  readonly methods: readonly (BacktestScore & { readonly method: string; readonly label: Message })[]
  /** Ours, week by week. */
  readonly weeks: readonly (BacktestScore & { readonly week: Week })[]
}

/** The latest week of history against the forecast that the weeks before it gave. */
export interface WeekReviewReport {
  readonly week: Week
  /** A Friday export leaves the week unfinished; both sides then cover only these days. */
  readonly days: number
  readonly sentence: Message
  /** Each hub's peak and the room that it had then, the fullest first. */
  readonly hubs: readonly { hubId: string; name: string; came: number; forecast: Band; capacity: number }[]
  /** The whole network's peak on each day. */
  readonly daily: readonly { date: IsoDate; came: number | null; forecast: Band }[]
}

const place = z.union([z.strictObject({ hubId: siteId }), z.strictObject({ cell: siteId }), z.literal('network')])
export type Place = z.infer<typeof place>

export const demandCalls = {
  /** Null while the network has neither history nor scenarios. */
  getDemandOverview: takes({ networkId: id }).gives<DemandOverview | null>(),
  getPlaceDemand: takes({ networkId: id, place }).gives<PlaceDemand | null>(),
  /** A longer job. Null without history. */
  getBacktest: takes({ networkId: id }).gives<BacktestReport | null>(),
  /** Null until there are two weeks of history. */
  getWeekReview: takes({ networkId: id }).gives<WeekReviewReport | null>(),
}
