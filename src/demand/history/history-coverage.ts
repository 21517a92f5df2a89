/**
 * The whole days that exports cover. Outside them, no rows does not mean no parcels. The exports are judged together,
 * so that it does not matter where one ends and the next begins.
 */
import { sum } from 'd3-array'
import type { Day } from '../../model/calendar'
import { DailyArrivals, MIN_ARRIVALS_EXPECTED, shortfall } from './daily-arrivals'
import { dayAt, daysIn, holds, lengthOf, runsIn, type DayRange } from './days'
import { extentOf, hubsOf, type ExportSpan } from './export-spans'
import { isPartOfDay, type DayEnd } from './part-days'

export interface CoveredRun extends DayRange {
  /** The parcels that were inside when it began are not on record, so its first days seem emptier than they were. */
  readonly startsEmpty: boolean
}

/** Days outside every export's stretch are covered all the same if they have this share of their usual parcels. */
const FULL_SHARE = 0.9
/** A shorter gap may be a public holiday, around which nothing is missing. */
const LONG_GAP_DAYS = 3
/** A whole week between exports is a missed export, even in a network this quiet. */
const MIN_ARRIVALS_IN_MISSED_WEEK = 3

/** In order of time. With `whole`, the days of the whole history, the runs reach its ends if too few parcels are missing to doubt it. */
export function coveredRuns(spans: readonly ExportSpan[], whole?: DayRange): CoveredRun[] {
  const own = extentOf(spans)
  const extent = whole ? { first: Math.min(own.first, whole.first), last: Math.max(own.last, whole.last) } : own
  const arrivals = new DailyArrivals(spans)
  const unknown = new Set<Day>()
  const drop = (days: DayRange): void => daysIn(days).forEach((day) => unknown.add(day))
  const listed = new Set(spans.flatMap(({ stretch }) => daysIn(stretch)))
  const vouched = new Set(spans.flatMap(statedEnds))

  for (const run of runsIn(extent, (day) => !listed.has(day))) {
    const [isFirst, isLast] = [run.first === extent.first, run.last === extent.last]
    const isThin = (day: Day): boolean => !(arrivals.on(day) >= FULL_SHARE * (arrivals.usualOn(day) ?? Infinity))
    if (isRuledOut(spans, run)) drop(run)
    else if (isFirst && !whole) drop({ ...run, last: daysIn(run).findLast(isThin) ?? run.first - 1 })
    else if (isLast && !whole) drop({ ...run, first: daysIn(run).find(isThin) ?? run.last + 1 })
    // Less than a week does not show what is usual.
    else if (lengthOf(extent) < 7 || hasTooFew(arrivals, run, isFirst || isLast)) drop(run)
  }
  const isOpen = (day: Day): boolean => !unknown.has(day) && !vouched.has(day)
  const withoutRows = runsIn(own, (day) => isOpen(day) && !arrivals.hasReading(day))
  // Zeros at every hub are a closing day, unless they go on. Zeros at the only hub are its own silence.
  const withZeros = hubsOf(spans).size > 1 ? runsIn(own, (day) => isOpen(day) && arrivals.on(day) === 0) : []
  for (const run of [...withoutRows, ...withZeros.filter((zeros) => lengthOf(zeros) >= 7)]) {
    if (arrivals.usualIn(run) >= MIN_ARRIVALS_EXPECTED) drop(run)
  }

  const runs = runsIn(extent, (day) => !unknown.has(day))
  const dropIfCut = (day: Day, end: DayEnd, needsProof: boolean): void => {
    if (isOpen(day) && isPartOfDay(arrivals, day, end, needsProof)) unknown.add(day)
  }
  runs.forEach(({ first, last }, at) => {
    const [before, after] = [runs[at - 1]?.last ?? -Infinity, runs[at + 1]?.first ?? Infinity]
    dropIfCut(first, 'morning', first - before <= LONG_GAP_DAYS || first === whole?.first)
    dropIfCut(last, 'evening', after - last <= LONG_GAP_DAYS || last === whole?.last)
  })
  const goesOn = new Set(spans.flatMap(({ stretch }) => daysIn({ ...stretch, last: stretch.last - 1 })))
  for (const { stretch } of spans) {
    if (!goesOn.has(stretch.first - 1)) dropIfCut(stretch.first, 'morning', true)
    if (!goesOn.has(stretch.last)) dropIfCut(stretch.last, 'evening', true)
  }

  return runsIn(whole ?? extent, (day) => !unknown.has(day)).map((run, at, all) => ({
    ...run,
    startsEmpty:
      run.first - (all[at - 1]?.last ?? -Infinity) > LONG_GAP_DAYS &&
      !spans.some(({ hasLeftovers, stretch }) => hasLeftovers && [0, 1].includes(run.first - stretch.first)),
  }))
}

/** The days at either end of an export that it is stated to cover, whatever its rows say. */
function statedEnds({ stated: { first, last }, firstDay, lastArrival }: ExportSpan): Day[] {
  return [
    ...(first === undefined ? [] : daysIn({ first, last: Math.max(first, firstDay) })),
    ...(last === undefined ? [] : daysIn({ first: Math.min(last, dayAt(lastArrival)), last })),
  ]
}

/** Whether the planner has said that the exports on both sides do not cover these days, or one that has rows on them. */
function isRuledOut(spans: readonly ExportSpan[], run: DayRange): boolean {
  const before = spans.filter(({ stated }) => stated.last === run.first - 1)
  const after = spans.filter(({ stated }) => stated.first === run.last + 1)
  const hasRows = ({ arrivals }: ExportSpan): boolean => [...arrivals.keys()].some((day) => holds(run, day))
  return (before.length > 0 && after.length > 0) || [...before, ...after].some(hasRows)
}

function hasTooFew(arrivals: DailyArrivals, run: DayRange, isAtEnd: boolean): boolean {
  const arrived = sum(daysIn(run), (day) => arrivals.on(day))
  const expected = arrivals.usualIn(run, isAtEnd || lengthOf(run) >= LONG_GAP_DAYS ? arrivals.medianDay() : 0)
  const isWeekMissed = !isAtEnd && lengthOf(run) >= 7 && arrived < expected / 2
  if (isWeekMissed && expected >= MIN_ARRIVALS_IN_MISSED_WEEK) return true
  return arrived < FULL_SHARE * expected && shortfall(arrived, expected) >= MIN_ARRIVALS_EXPECTED
}

/** From the first covered day to the last. Undefined if there is none. */
export function endsOf(runs: readonly DayRange[]): DayRange | undefined {
  return runs.length > 0 ? { first: runs[0].first, last: runs[runs.length - 1].last } : undefined
}
