/** The rows of a carrier's log that put a parcel in or take it out, kept beside the stays that are made of them. */
import { MINUTES_PER_DAY, type Minute } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'

/** An expired parcel goes at that time, unless a later step takes it out. */
export const STEP = { delivery: 0, pickup: 1, left: 2, expired: 3 } as const

export interface Step {
  readonly time: Minute
  readonly kind: number
  /** Empty for a leaving that names no hub. */
  readonly hub: string
  /** A hash of the parcel's number, or 0 where it has none. */
  readonly key: number
  readonly size: string
  /** NaN where the log does not say. */
  readonly volumeM3: number
  /** Tells apart the exports of which a log is put together. */
  readonly part: number
}

const ARRAY_TYPES = {
  stepTime: Int32Array,
  stepKind: Uint8Array,
  stepHub: Uint16Array,
  stepKey: Float64Array,
  stepSize: Uint16Array,
  stepM3: Float64Array,
  stepPart: Uint16Array,
} as const

type ColumnName = keyof typeof ARRAY_TYPES
const COLUMN_NAMES = Object.keys(ARRAY_TYPES) as ColumnName[]
type StepColumns = { readonly [Name in ColumnName]: (typeof ARRAY_TYPES)[Name]['prototype'] }

/** In order of time. `stepHub` and `stepSize` are indices into the two lists of names. Flat, as blocks are stored so. */
export interface Steps extends StepColumns {
  readonly stepHubs: readonly string[]
  readonly stepSizes: readonly string[]
}

/** Stays, with the steps of their week and of any later weeks in which nothing arrived. */
export type LogBlock = HistoryBlock & Steps

export const isLogBlock = (block: HistoryBlock): block is LogBlock => 'stepTime' in block
export const isArrival = (kind: number): boolean => kind <= STEP.pickup

export function hasOnlyDates({ stepTime }: Steps): boolean {
  return stepTime.every((minute) => minute % MINUTES_PER_DAY === 0)
}

function columnsOf(make: (name: ColumnName) => StepColumns[ColumnName]): StepColumns {
  return Object.fromEntries(COLUMN_NAMES.map((name) => [name, make(name)])) as StepColumns
}

export function sliceSteps(steps: Steps, from: number, to: number): Steps {
  return { ...steps, ...columnsOf((name) => steps[name].slice(from, to)) }
}

/** Gathers steps in any order. */
export class StepLog {
  private count = 0
  private columns = columnsOf((name) => new ARRAY_TYPES[name](0))
  private readonly hubs = new Map<string, number>()
  private readonly sizes = new Map([['', 0]])

  add({ time, kind, hub, key, size, volumeM3, part }: Step): void {
    if (this.count === this.columns.stepTime.length) this.grow()
    const [at, columns] = [this.count++, this.columns]
    columns.stepTime[at] = time
    columns.stepKind[at] = kind
    columns.stepHub[at] = indexIn(this.hubs, hub)
    columns.stepKey[at] = key
    columns.stepSize[at] = indexIn(this.sizes, size)
    columns.stepM3[at] = volumeM3
    columns.stepPart[at] = part
  }

  /** This empties the log. */
  finish(): Steps {
    const { count, columns } = this
    this.count = 0
    this.columns = columnsOf((name) => new ARRAY_TYPES[name](0))
    // Sorted as plain numbers, minute × count + step, which is far quicker than with a comparing function.
    const packed = new Float64Array(count)
    for (let at = 0; at < count; at++) packed[at] = columns.stepTime[at] * count + at
    const order = new Uint32Array(packed.sort().map((number) => number % count))
    const sorted = columnsOf((name) => {
      const [from, to] = [columns[name], new ARRAY_TYPES[name](count)]
      for (let at = 0; at < count; at++) to[at] = from[order[at]]
      return to
    })
    return { ...sorted, stepHubs: [...this.hubs.keys()], stepSizes: [...this.sizes.keys()] }
  }

  private grow(): void {
    const old = this.columns
    this.columns = columnsOf((name) => {
      const column = new ARRAY_TYPES[name](Math.ceil(64 + 1.5 * this.count))
      column.set(old[name])
      return column
    })
  }
}

function indexIn(indices: Map<string, number>, name: string): number {
  let index = indices.get(name)
  if (index === undefined) indices.set(name, (index = indices.size))
  return index
}

/** A whole number from 1 to 2⁵², from two 32-bit multiplicative hashes. */
export function keyOfParcel(number: string): number {
  let [a, b] = [0x811c9dc5 | 0, 0x2545f491]
  for (let at = 0; at < number.length; at++) {
    a = Math.imul(a ^ number.charCodeAt(at), 0x01000193)
    b = Math.imul(b ^ (b >>> 15) ^ number.charCodeAt(at), 0x5bd1e995)
  }
  return (a >>> 0) * 2 ** 20 + (b >>> 12) + 1
}
