/** A history as the feeds that add up to it, and the days on which each is missing. */
import { group, max, min } from 'd3-array'
import { dateOf, type Day } from '../../model/calendar'
import type { LateSource } from '../../model/history-findings'
import { DailyArrivals, MIN_ARRIVALS_EXPECTED } from './daily-arrivals'
import { daysIn, type DayRange } from './days'
import { extentOf, hubsOf, type ExportSpan } from './export-spans'
import { coveredRuns, endsOf, type CoveredRun } from './history-coverage'

/** One source's exports for one part of the network. With a file for each town, each covers only its own hubs. */
export interface Feed extends DayRange {
  readonly source: string
  readonly carrier?: string
  readonly spans: readonly ExportSpan[]
  readonly hubs: ReadonlySet<string>
  readonly runs: readonly CoveredRun[]
  /** It began when another at its hubs ended, so nothing is missing before it. */
  readonly isSuccessor: boolean
  /** After its last day it is `late`, and its parcels are missing. Otherwise it has none. */
  readonly ending: 'current' | 'late' | 'stopped' | 'succeeded'
}

export interface Feeds {
  /** The first and last whole day of the history. */
  readonly days: DayRange
  readonly feeds: readonly Feed[]
}

/** A source that is this far behind the others has stopped for good. Monthly exports are never so late. */
export const MAX_DAYS_LATE = 56
/** One source takes over from another if it begins within this many days of the other's end. */
const HANDOVER_DAYS = 14

/** Undefined where no whole day is covered. */
export function feedsOf(spans: readonly ExportSpan[]): Feeds | undefined {
  if (spans.length === 0) return undefined
  const parts = [...group(spans, ({ source }) => source).values()].flatMap(partsOfNetwork)
  const alone = parts.length === 1 ? coveredRuns(spans) : undefined
  const days = alone ? endsOf(alone) : wholeDaysOf(parts)
  if (!days) return undefined
  const plain = parts.flatMap((part) => {
    const runs = alone ?? coveredRuns(part, days)
    const ends = endsOf(runs) ?? { first: days.first, last: days.first - 1 }
    const carrier = part.map(({ blocks }) => blocks[0].carrier).find(Boolean)
    return { ...ends, source: part[0].source, carrier, spans: part, hubs: hubsOf(part), runs }
  })
  const follows = (next: (typeof plain)[number], earlier: (typeof plain)[number]): boolean =>
    next.source !== earlier.source &&
    next.first > earlier.first &&
    next.last > earlier.last &&
    // A source that joins while another is merely late has days in common with it.
    next.first >= earlier.last - (earlier.source ? 1 : HANDOVER_DAYS) &&
    next.first <= earlier.last + (earlier.source ? HANDOVER_DAYS : Infinity) &&
    [...next.hubs].some((hub) => earlier.hubs.has(hub))
  const feeds = plain.map((feed): Feed => {
    const behind = days.last - feed.last
    const isSucceeded = plain.some((next) => follows(next, feed))
    const ending = behind === 0 ? 'current' : isSucceeded ? 'succeeded' : behind > MAX_DAYS_LATE ? 'stopped' : 'late'
    return { ...feed, ending, isSuccessor: plain.some((earlier) => follows(feed, earlier)) }
  })
  return { days, feeds }
}

/** Each end is judged on the feeds that reach it, taken together. */
function wholeDaysOf(parts: readonly ExportSpan[][]): DayRange | undefined {
  const all = extentOf(parts.flat())
  const endsAmong = (beyond: (own: DayRange) => DayRange): DayRange | undefined => {
    const reaching = parts.filter((part) => {
      const arrivals = new DailyArrivals(part)
      return arrivals.usualIn(beyond(extentOf(part)), arrivals.medianDay()) < MIN_ARRIVALS_EXPECTED
    })
    return endsOf(coveredRuns(reaching.flat()))
  }
  const start = endsAmong(({ first }) => ({ first: Math.max(all.first, first - 28), last: first - 1 }))
  const end = endsAmong(({ last }) => ({ first: last + 1, last: Math.min(all.last, last + 28) }))
  // The feed that reaches furthest may do so only with leftovers, or with a part of a day.
  const own = parts.flatMap((part) => endsOf(coveredRuns(part)) ?? [])
  const first = min([start?.first, ...own.map((ends) => ends.first + 1)], (day) => day)
  const last = max([end?.last, ...own.map((ends) => ends.last - 1)], (day) => day)
  return first === undefined || last === undefined || last < first ? undefined : { first, last }
}

/** Groups exports that have hubs in common, by union-find. */
function partsOfNetwork(spans: readonly ExportSpan[]): ExportSpan[][] {
  const parent = spans.map((_, index) => index)
  const root = (index: number): number => (parent[index] === index ? index : (parent[index] = root(parent[index])))
  const firstWith = new Map<string, number>()
  spans.forEach(({ hubs }, index) => {
    for (const hub of hubs) {
      if (!firstWith.has(hub)) firstWith.set(hub, index)
      parent[root(index)] = root(firstWith.get(hub) as number)
    }
  })
  return [...group(spans.keys(), root).values()].map((part) => part.map((index) => spans[index]))
}

export function coveredDays({ runs }: Feed): Set<Day> {
  return new Set(runs.flatMap(daysIn))
}

/** The sources, of several, all of whose feeds have ended like this. */
export function sourcesThatAre(feeds: readonly Feed[], ending: 'late' | 'stopped'): LateSource[] {
  const bySource = [...group(feeds, ({ source }) => source).values()]
  if (bySource.length < 2) return []
  return bySource.flatMap((own) => {
    const latest = own.reduce((a, b) => (b.last > a.last ? b : a))
    return latest.ending === ending ? { carrier: latest.carrier, lastDate: dateOf(latest.last) } : []
  })
}
