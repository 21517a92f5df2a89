/**
 * The fast path for a clean scenarios.csv, which can run to gigabytes. It reports no faults: at anything unusual it
 * gives up, and the general reader finds the row and says why.
 */
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { stringify } from 'csv-stringify/sync'
import { sum } from 'd3-array'
import type { Scenarios } from '../../model/scenarios'
import { protect } from '../../model/sheet-text'
import { readStart, type ByteSource } from '../sheets/source'
import { fillGrid, type Filled, type Filling } from './clean-scenarios/grid-filler'
import { STRETCH_BYTES } from './clean-scenarios/stretches'
import { Survey } from './clean-scenarios/survey'
import type { ScenarioFrame } from './read-scenarios'
import { ScenarioGrid } from './scenario-grid'

const HEADER = /^\ufeff?scenario,hour,hub_id,(pickups,deliveries,)?volume_m3\r?\n/
/** A thread takes as long to start as about this much does to read. */
const BYTES_PER_THREAD = 8 * STRETCH_BYTES

export interface ReadingThreads {
  /** The built `reader.cjs`. */
  readonly readerPath: string
  /** The calling thread is one of them. */
  readonly threads: number
}

/** Undefined unless the file is clean and free of faults. */
export async function readCleanScenarios(
  source: ByteSource,
  frame: ScenarioFrame,
  threads?: ReadingThreads,
): Promise<{ scenarios: Scenarios; rows: number } | undefined> {
  const [header, stops] = HEADER.exec((await readStart(source)).toString('utf8', 0, 100)) ?? []
  if (header === undefined || source.home === undefined) return undefined
  const body = { home: source.home, start: Buffer.byteLength(header), end: source.size }
  // Each name and hour recurs so often that a skim nearly always meets them all. Filling the grid shows if it did not.
  for (const isSkim of source.size > STRETCH_BYTES ? [true, false] : [false]) {
    const helpers = startHelpers(source, threads)
    try {
      const survey = new Survey(source.name, frame)
      if (!survey.take(body, isSkim)) return undefined
      const [names, minutes] = [[...survey.names], [...survey.hours.values()]]
      const grid = new ScenarioGrid(source.name, names, new Set(minutes), frame.hubIds.length)
      const parts = await fillTogether(helpers, {
        body,
        hasStops: stops !== undefined,
        names,
        hours: [...survey.hours.keys()],
        hubs: frame.hubIds.map((id) => stringify([[protect(id)]], { eof: false, quoted_match: /\r/ })),
        periods: minutes.map((minute) => grid.periods.get(minute)!),
        next: new Int32Array(new SharedArrayBuffer(4)),
      })
      if (parts.some(({ outcome }) => outcome === 'unusual') || isAnyFilledTwice(parts)) return undefined
      if (parts.every(({ outcome }) => outcome === 'filled') && isInOrderMet(parts)) {
        return { scenarios: grid.scenarios, rows: sum(parts, ({ rows }) => rows) }
      }
    } finally {
      for (const helper of helpers) void helper.terminate()
    }
  }
  return undefined
}

function startHelpers({ home, size }: ByteSource, threads?: ReadingThreads): Worker[] {
  if (!threads || typeof home !== 'string') return []
  const count = Math.min(threads.threads, Math.ceil(size / BYTES_PER_THREAD)) - 1
  return Array.from({ length: count }, () => new Worker(threads.readerPath))
}

async function fillTogether(helpers: readonly Worker[], filling: Filling): Promise<Filled[]> {
  for (const helper of helpers) helper.postMessage(filling)
  const own = fillGrid(filling)
  return [own, ...(await Promise.all(helpers.map(async (helper) => (await once(helper, 'message'))[0] as Filled)))]
}

/** Whether two threads filled the same entry. Each has already checked its own rows for repeats. */
function isAnyFilledTwice([first, ...others]: readonly Filled[]): boolean {
  return others.some(({ marks }) =>
    marks.some((theirs, week) => {
      const all = first.marks[week]
      for (let at = 0; at < all.length; at++) {
        if (all[at] & theirs[at]) return true
        all[at] |= theirs[at]
      }
      return false
    }),
  )
}

/** Scenarios must stand in the order of their first rows, which a skim may have missed. */
function isInOrderMet(parts: readonly Filled[]): boolean {
  const firstMet = parts[0].firstMet.map((_, scenario) => Math.min(...parts.map((part) => part.firstMet[scenario])))
  return firstMet.every((place, scenario) => scenario === 0 || place > firstMet[scenario - 1])
}
