/** Finds sources that list the same parcels: one carrier under two names, or a total beside its parts. */
import { bisectLeft, group, max, sum } from 'd3-array'
import { dayOf, MINUTES_PER_DAY, mondayOf, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { RepeatedSource } from '../../model/history-findings'
import { share } from '../../model/statistics'
import { arrivalsAt, exportSpanOf, extentOf, hubsOf, spansOf, type ExportSpan } from './export-spans'
import { coveredRuns, endsOf } from './history-coverage'

/** The latest days that two sources share, at so many of their hubs, are enough to tell. */
const COMPARED = { days: 28, hubs: 24 }
/** The rest may be corrections. */
const MIN_SHARE_EQUAL = 0.85
/** −ln of the chance that two carriers agree so well. */
const MIN_SURPRISE = 12
/** An export that names no source is likely to be of one that is named, so this many equal parcels will do. */
const MIN_PARCELS_UNNAMED = 30

export interface DistinctSpans {
  readonly spans: ExportSpan[]
  readonly repeats: RepeatedSource[]
}

/** The exports of parcels that arrived, such that different sources have different parcels. */
export function distinctSpans(blocks: readonly HistoryBlock[], before?: Day): DistinctSpans {
  const all = spansOf(blocks, before)
  const bySource = [...group(all, ({ source }) => source).values()]
  if (bySource.length < 2) return { spans: all, repeats: [] }
  let sources = bySource.map((spans) => new Source(spans)).sort((a, b) => a.key.localeCompare(b.key))
  const repeats: RepeatedSource[] = []

  for (const total of sources.length > 2 ? sources : []) {
    const parts = sources.filter((other) => other !== total && sharedDays(total, [other]).length > 0)
    const equal = parts.length > 1 ? agreement(total, parts) : 0
    if (equal === 0 || parts.some((part) => agreement(total, [part]) >= equal)) continue
    repeats.push({ carrier: total.name, sameAs: parts.map(({ name }) => name) })
    // Whichever reaches further holds, and the other serves until that begins.
    const reach = (some: readonly Source[]): Day => extentOf(some.flatMap(({ spans }) => spans)).last
    const [holding, earlier] = reach(parts) >= reach([total]) ? [parts, [total]] : [[total], parts]
    const start = endsOf(coveredRuns(holding.flatMap(({ spans }) => spans)))?.first ?? reach(holding)
    sources = sources.flatMap((source) => (earlier.includes(source) ? (source.before(start) ?? []) : source))
    break
  }

  const distinct: Source[] = []
  for (let source of sources) {
    for (const same of distinct.filter((other) => agreement(source, [other]) > 0 || agreement(other, [source]) > 0)) {
      const [kept, other] = same.name ? [same, source] : [source, same]
      repeats.push({ carrier: other.name, sameAs: [kept.name] })
      distinct.splice(distinct.indexOf(same), 1)
      source = new Source([...kept.spans, ...other.spans.map((span) => ({ ...span, source: kept.key }))])
    }
    distinct.push(source)
  }
  return { spans: repeats.length > 0 ? distinct.flatMap(({ spans }) => spans) : all, repeats }
}

/** A day's arrivals at one hub, by their minute of the day. */
type Tally = ReadonlyMap<number, number>

class Source {
  readonly key: string
  /** Empty if it has none. */
  readonly name: string
  readonly hubs: ReadonlySet<string>
  readonly days: ReadonlySet<Day>
  readonly hasTimes: boolean
  private readonly weeks: Map<Day, { block: HistoryBlock; cutoff: number }[]>
  private readonly tallies = new Map<string, Tally>()

  constructor(readonly spans: readonly ExportSpan[]) {
    this.key = spans[0].source
    this.name = spans[0].blocks[0].carrier ?? ''
    this.hubs = hubsOf(spans)
    this.days = new Set(spans.flatMap(({ arrivals }) => [...arrivals.keys()]))
    this.hasTimes = spans.some(({ hasOnlyDates }) => !hasOnlyDates)
    const blocks = spans.flatMap(({ blocks: own, cutoff }) => own.map((block) => ({ block, cutoff })))
    this.weeks = group(blocks, ({ block }) => dayOf(block.week))
  }

  before(day: Day): Source | undefined {
    const cutoff = day * MINUTES_PER_DAY
    const spans = this.spans.flatMap((span) => exportSpanOf(span.blocks, Math.min(span.cutoff, cutoff)) ?? [])
    return spans.length > 0 ? new Source(spans) : undefined
  }

  /** In steps of so many minutes. Of exports that overlap, the one that has most holds. */
  tally(hubId: string, day: Day, step: number): Tally {
    const name = `${day} ${step} ${hubId}`
    if (this.tallies.has(name)) return this.tallies.get(name)!
    const most = new Map<number, number>()
    const start = day * MINUTES_PER_DAY
    for (const { block, cutoff } of this.weeks.get(mondayOf(day)) ?? []) {
      const hub = block.hubs.indexOf(hubId)
      if (hub < 0) continue
      const indexAt = (minute: number): number =>
        bisectLeft(block.time, Math.min(minute, cutoff), block.hubStarts[hub], block.hubStarts[hub + 1])
      const own = new Map<number, number>()
      for (let at = indexAt(start), end = indexAt(start + MINUTES_PER_DAY); at < end; at++) {
        const slot = Math.floor((block.time[at] - start) / step)
        own.set(slot, (own.get(slot) ?? 0) + (arrivalsAt(block, at) || 0))
      }
      for (const [slot, parcels] of own) if (parcels > (most.get(slot) ?? 0)) most.set(slot, parcels)
    }
    this.tallies.set(name, most)
    return most
  }
}

/** In order. */
function sharedDays(ours: Source, theirs: readonly Source[]): Day[] {
  return [...ours.days].filter((day) => theirs.every(({ days }) => days.has(day))).sort((a, b) => a - b)
}

/** Our counts, those of them that theirs together equal, and the parcels in those. */
interface Agreement {
  all: number
  equal: number
  parcels: number
}

/** Theirs are of `lag` days earlier. */
function compareDay(
  ours: Source,
  theirs: readonly Source[],
  { hubs, day, step, lag }: { hubs: readonly string[]; day: Day; step: number; lag: number },
): Agreement {
  const found = { all: 0, equal: 0, parcels: 0 }
  for (const hub of theirs.every(({ days }) => days.has(day - lag)) ? hubs : []) {
    const others = theirs.map((other) => other.tally(hub, day - lag, step))
    for (const [slot, parcels] of ours.tally(hub, day, step)) {
      found.all++
      if (parcels !== others.reduce((total, tally) => total + (tally.get(slot) ?? 0), 0)) continue
      found.equal++
      found.parcels += parcels
    }
  }
  return found
}

/**
 * The share of our counts, for a hub and a day or a minute, that theirs together equal; or 0 if chance explains it.
 * How often counts are equal by chance is seen by comparing with their day before and their week before. The surprise of
 * a share p among n, where chance gives q, is the Chernoff bound n·(p·ln(p/q) + (1−p)·ln((1−p)/(1−q))).
 */
function agreement(ours: Source, theirs: readonly Source[]): number {
  const shared = sharedDays(ours, theirs).slice(-COMPARED.days)
  const hubs = [...ours.hubs]
    .filter((hub) => theirs.some((other) => other.hubs.has(hub)))
    .sort()
    .slice(0, COMPARED.hubs)
  const compared = new Map<string, Agreement>()
  const compare = (days: readonly Day[], step: number, lag = 0): Agreement => {
    const found = days.map((day) => {
      const name = `${day} ${step} ${lag}`
      if (!compared.has(name)) compared.set(name, compareDay(ours, theirs, { hubs, day, step, lag }))
      return compared.get(name)!
    })
    const total = (name: keyof Agreement): number => sum(found, (one) => one[name])
    return { all: total('all'), equal: total('equal'), parcels: total('parcels') }
  }
  const isUnnamed = [ours, ...theirs].some(({ name }) => !name)
  const judge = (days: readonly Day[], step: number): number => {
    const { all, equal, parcels } = compare(days, step)
    const p = share(equal, all)
    if (p < MIN_SHARE_EQUAL) return 0
    if (isUnnamed) return equal > 1 && parcels >= MIN_PARCELS_UNNAMED ? p : 0
    const controls = [1, 7].map((lag) => compare(days, step, lag)).filter((control) => control.all > 0)
    const q = max(controls, (control) => (control.equal + 1) / (control.all + 2)) ?? 0.5
    const surprise = all * (p * Math.log(p / q) + (p < 1 ? (1 - p) * Math.log((1 - p) / (1 - q)) : 0))
    return q < p && q < MIN_SHARE_EQUAL && surprise >= MIN_SURPRISE ? p : 0
  }
  // Either may have been cut during the first day that they share, or the last.
  const stretches = [shared, shared.slice(1), shared.slice(0, -1), shared.slice(1, -1)]
  const steps = [ours, ...theirs].every(({ hasTimes }) => hasTimes) ? [MINUTES_PER_DAY, 1] : [MINUTES_PER_DAY]
  return Math.max(...steps.flatMap((step) => stretches.map((days) => judge(days, step))))
}
