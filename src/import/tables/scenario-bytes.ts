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
import { fillGrid, type FillReport, type FillTask } from './clean-scenarios/grid-filler'
import { SEGMENT_BYTES } from './clean-scenarios/segments'
import { Survey } from './clean-scenarios/survey'
import type { ScenarioFrame } from './read-scenarios'
import { ScenarioGrid } from './scenario-grid'

const HEADER = /^\ufeff?scenario,hour,hub_id,(pickups,deliveries,)?volume_m3\r?\n/
/** Starting a thread takes about as long as reading this many bytes. */
const BYTES_PER_THREAD = 8 * SEGMENT_BYTES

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
  if (header === undefined || source.location === undefined) return undefined
  const body = { location: source.location, start: Buffer.byteLength(header), end: source.size }
  // Names and hours repeat so often that a skim nearly always finds them all. If filling the grid meets a new one, the
  // file is surveyed again, line by line.
  for (const isSkim of source.size > SEGMENT_BYTES ? [true, false] : [false]) {
    const workers = startWorkers(source, threads)
    try {
      const survey = new Survey(source.name, frame)
      if (!survey.take(body, isSkim)) return undefined
      const [names, minutes] = [[...survey.names], [...survey.hours.values()]]
      const grid = new ScenarioGrid(source.name, names, new Set(minutes), frame.hubIds.length)
      const parts = await fillTogether(workers, {
        body,
        hasStops: stops !== undefined,
        names,
        hours: [...survey.hours.keys()],
        hubs: frame.hubIds.map((id) => stringify([[protect(id)]], { eof: false, quoted_match: /\r/ })),
        periods: minutes.map((minute) => grid.periods.get(minute)!),
        next: new Int32Array(new SharedArrayBuffer(4)),
      })
      if (parts.some(({ outcome }) => outcome === 'unusual') || isAnyFilledTwice(parts)) return undefined
      if (parts.every(({ outcome }) => outcome === 'filled') && isInFileOrder(parts)) {
        return { scenarios: grid.scenarios, rows: sum(parts, ({ rows }) => rows) }
      }
    } finally {
      for (const worker of workers) void worker.terminate()
    }
  }
  return undefined
}

function startWorkers({ location, size }: ByteSource, threads?: ReadingThreads): Worker[] {
  if (!threads || typeof location !== 'string') return []
  const count = Math.min(threads.threads, Math.ceil(size / BYTES_PER_THREAD)) - 1
  return Array.from({ length: count }, () => new Worker(threads.readerPath))
}

async function fillTogether(workers: readonly Worker[], task: FillTask): Promise<FillReport[]> {
  for (const worker of workers) worker.postMessage(task)
  const own = fillGrid(task)
  return [own, ...(await Promise.all(workers.map(async (worker) => (await once(worker, 'message'))[0] as FillReport)))]
}

/** Whether two threads filled the same entry. Each has already checked its own rows for repeats. */
function isAnyFilledTwice([first, ...others]: readonly FillReport[]): boolean {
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
function isInFileOrder(parts: readonly FillReport[]): boolean {
  const firstRowAt = parts[0].firstRowAt.map((_, scenario) =>
    Math.min(...parts.map((part) => part.firstRowAt[scenario])),
  )
  return firstRowAt.every((place, scenario) => scenario === 0 || place > firstRowAt[scenario - 1])
}
