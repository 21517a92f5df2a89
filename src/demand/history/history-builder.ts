import { dateOf, MINUTES_PER_DAY, mondayOf, type Day } from '../../model/calendar'
import { sourceKey, STILL_INSIDE } from '../../model/history-blocks'
import type { ExportFacts, HistoryBlock, HistoryColumns, HistoryRecord, HistoryShape } from '../../model/history-blocks'

const ARRAY_TYPES = {
  time: Int32Array,
  left: Int32Array,
  isPickup: Uint8Array,
  size: Uint16Array,
  parcels: Float64Array,
  pickups: Float64Array,
  deliveries: Float64Array,
  volumeM3: Float64Array,
} as const

export type HistoryColumn = keyof HistoryColumns
type Column = Int32Array | Uint8Array | Uint16Array | Float64Array
type Columns = { -readonly [Name in HistoryColumn]: HistoryColumns[Name] }

/** A week's records in the order that they came, in arrays with room to spare. */
interface Draft {
  count: number
  hub: Int32Array
  columns: Columns
}

const MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY

/** Gathers the records of one export, in any order, into blocks of a week. */
export class HistoryBuilder {
  private readonly drafts = new Map<Day, Draft>()
  private readonly hubs = new Map<string, number>()
  private readonly sizes = new Map([['', 0]])
  private readonly names: readonly HistoryColumn[]

  /** `columns` are those that the export has, besides `time`. */
  constructor(
    private readonly source: string,
    private readonly shape: HistoryShape,
    columns: readonly HistoryColumn[],
  ) {
    this.names = [...new Set<HistoryColumn>(['time', ...columns])]
  }

  add(hubId: string, record: HistoryRecord): void {
    const draft = this.draftWithRoom(mondayOf(Math.floor(record.time / MINUTES_PER_DAY)))
    const at = draft.count++
    const { time, left, isPickup, size, parcels, pickups, deliveries, volumeM3 } = draft.columns
    draft.hub[at] = numberOf(this.hubs, hubId)
    time[at] = record.time
    if (left) left[at] = record.left ?? STILL_INSIDE
    if (isPickup) isPickup[at] = record.isPickup ? 1 : 0
    if (size) size[at] = numberOf(this.sizes, record.size ?? '')
    if (parcels) parcels[at] = record.parcels ?? NaN
    if (pickups) pickups[at] = record.pickups ?? NaN
    if (deliveries) deliveries[at] = record.deliveries ?? NaN
    if (volumeM3) volumeM3[at] = record.volumeM3 ?? NaN
  }

  /** The blocks, in order of week. This empties the builder. */
  finish(): HistoryBlock[] {
    const hubIds = [...this.hubs.keys()].sort()
    const rank = new Int32Array(hubIds.length)
    hubIds.forEach((id, index) => (rank[numberOf(this.hubs, id)] = index))
    const mondays = [...this.drafts.keys()].sort((a, b) => a - b)
    const weeks = mondays.map((monday) => this.sortWeek(monday, hubIds, rank))
    const { source, shape } = this
    const sizes = [...this.sizes.keys()]
    const exportId = digest([
      new TextEncoder().encode(JSON.stringify([shape, this.names, sizes, weeks.map(({ hubs }) => hubs)])),
      ...weeks.flatMap((week) => [week.hubStarts, ...this.names.map((name) => week[name] as Column)]),
    ])
    const stepMinutes = stepOf(shape, weeks)
    return weeks.map((week) => ({ source, exportId, shape, stepMinutes, sizes, ...week }))
  }

  private draftWithRoom(monday: Day): Draft {
    const draft = this.drafts.get(monday)
    if (draft && draft.count < draft.hub.length) return draft
    const count = draft?.count ?? 0
    const room = Math.ceil(64 + 1.5 * count)
    const grown = { count, hub: new Int32Array(room), columns: this.newColumns(room) }
    if (draft) {
      grown.hub.set(draft.hub)
      for (const name of this.names) grown.columns[name]?.set(draft.columns[name] as Column)
    }
    this.drafts.set(monday, grown)
    return grown
  }

  private newColumns(length: number): Columns {
    return Object.fromEntries(this.names.map((name) => [name, new ARRAY_TYPES[name](length)])) as Columns
  }

  private sortWeek(
    monday: Day,
    hubIds: readonly string[],
    rank: Int32Array,
  ): HistoryColumns & Pick<HistoryBlock, 'week' | 'hubs' | 'hubStarts'> {
    const { count, hub, columns } = this.drafts.get(monday) as Draft
    this.drafts.delete(monday)
    const start = monday * MINUTES_PER_DAY
    const byTime = countingSort(count, MINUTES_PER_WEEK, (at) => columns.time[at] - start)
    const byHub = countingSort(count, hubIds.length, (at) => rank[hub[byTime.order[at]]])
    const sorted = this.newColumns(count)
    for (const name of this.names) {
      const [from, to] = [columns[name] as Column, sorted[name] as Column]
      for (let at = 0; at < count; at++) to[at] = from[byTime.order[byHub.order[at]]]
    }
    const { starts } = byHub
    return {
      week: dateOf(monday),
      hubs: hubIds.filter((_, index) => starts[index + 1] > starts[index]),
      hubStarts: starts.filter((first, index) => index === 0 || first > starts[index - 1]),
      ...sorted,
    }
  }
}

/** The blocks of one export, with what is said of it. Two sources' equal files are two exports. */
export function withFacts(
  blocks: readonly HistoryBlock[],
  { carrier, coversFrom, coversTo }: ExportFacts,
): HistoryBlock[] {
  const given = Object.entries({ carrier, coversFrom, coversTo }).filter(([, value]) => value !== undefined)
  const source = sourceKey(carrier)
  return blocks.map((block) => ({
    ...block,
    ...Object.fromEntries(given),
    exportId: source ? digest([new TextEncoder().encode(`${block.exportId} ${source}`)]) : block.exportId,
  }))
}

function numberOf(numbers: Map<string, number>, name: string): number {
  const known = numbers.get(name)
  if (known !== undefined) return known
  numbers.set(name, numbers.size)
  return numbers.size - 1
}

/** A stable order of `count` items by whole keys below `keys`, and where each key's items start in it. */
function countingSort(
  count: number,
  keys: number,
  keyOf: (at: number) => number,
): { order: Uint32Array; starts: Uint32Array } {
  const starts = new Uint32Array(keys + 1)
  for (let at = 0; at < count; at++) starts[keyOf(at) + 1]++
  for (let key = 0; key < keys; key++) starts[key + 1] += starts[key]
  const next = starts.slice()
  const order = new Uint32Array(count)
  for (let at = 0; at < count; at++) order[next[keyOf(at)]++] = at
  return { order, starts }
}

function stepOf(shape: HistoryShape, weeks: readonly HistoryColumns[]): number {
  const divides = (step: number): boolean => weeks.every(({ time }) => time.every((minute) => minute % step === 0))
  return (shape === 'counts' ? [MINUTES_PER_DAY, 60, 30, 15] : [MINUTES_PER_DAY]).find(divides) ?? 1
}

/** Two 32-bit multiplicative hashes, in hex: enough to tell one depot's exports apart. */
function digest(parts: readonly ArrayBufferView[]): string {
  let [a, b] = [0x811c9dc5 | 0, 0x2545f491]
  for (const part of parts) {
    const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
    for (let at = 0; at < bytes.length; at++) {
      a = Math.imul(a ^ bytes[at], 0x01000193)
      b = Math.imul(b ^ (b >>> 15) ^ bytes[at], 0x5bd1e995)
    }
  }
  return [a, b].map((hash) => (hash >>> 0).toString(16).padStart(8, '0')).join('')
}
