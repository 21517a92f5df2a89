/**
 * History as the carrier exported it, in blocks of a week. Nothing here depends on the settings or on the order of
 * the hubs, so neither a change of period nor a new hub calls for another import.
 */
import { group, sum } from 'd3-array'
import type { IsoDate, Minute, Week } from './calendar'
import { fold } from './sheet-text'

/** A wide table is kept as counts, and a log of steps as stays. `refusals` are like scans, of parcels that a full hub turned away. */
export type HistoryShape = 'stays' | 'scans' | 'counts' | 'refusals'

/** What the planner, a column or `import.json` says of an export. Whatever is left out is worked out from its rows. */
export interface ExportFacts {
  /** Its source. Sources add up, and overlap counts once only within one. Exports that name none are one source. */
  readonly carrier?: string
  /** The first and last whole day that it covers. */
  readonly coversFrom?: IsoDate
  readonly coversTo?: IsoDate
}

/** Equal for names of one source, and empty for none. */
export function sourceKey(carrier = ''): string {
  return fold(carrier) || carrier.trim()
}

/** The `left` of a parcel that was still inside when the export was made. */
export const STILL_INSIDE: Minute = 2 ** 31 - 1

/** An entry for each record. A column that the export lacks is absent, and NaN is no reading. */
export interface HistoryColumns {
  /** When the parcel arrived, or when the counted interval began. */
  readonly time: Int32Array
  readonly left?: Int32Array
  /** 1 for a pickup, 0 for a delivery. */
  readonly isPickup?: Uint8Array
  /** An index into the block's `sizes`. */
  readonly size?: Uint16Array
  readonly parcels?: Float64Array
  readonly pickups?: Float64Array
  readonly deliveries?: Float64Array
  /** Of all the record's parcels together. */
  readonly volumeM3?: Float64Array
}

/** The records of one export whose `time` lies in one week, by hub and then by time. Plain data that never changes. */
export interface HistoryBlock extends HistoryColumns, ExportFacts {
  readonly week: Week
  /** The file's name, for messages. */
  readonly source: string
  /** A digest of the export, which all its blocks share. */
  readonly exportId: string
  readonly shape: HistoryShape
  /** The interval that each record covers: 60 for hourly counts, 1440 where there are only dates, else 1. */
  readonly stepMinutes: number
  readonly hubs: readonly string[]
  /** The records of `hubs[i]` are those from `hubStarts[i]` up to `hubStarts[i + 1]`. */
  readonly hubStarts: Uint32Array
  /** Size names. The empty one stands for none. */
  readonly sizes: readonly string[]
}

/** One entry of each column. */
export interface HistoryRecord {
  readonly time: Minute
  readonly left?: Minute
  readonly isPickup?: boolean
  readonly size?: string
  readonly parcels?: number
  readonly pickups?: number
  readonly deliveries?: number
  readonly volumeM3?: number
}

/**
 * The records of `block.hubs[hub]` as they stood just before `cutoff`, when nobody knew of later arrivals or leavings.
 * They are added to `records`.
 */
export function recordsOf(
  block: HistoryBlock,
  hub: number,
  cutoff: Minute = STILL_INSIDE,
  records: HistoryRecord[] = [],
): HistoryRecord[] {
  const { time, left, isPickup, size, parcels, pickups, deliveries, volumeM3 } = block
  for (let at = block.hubStarts[hub]; at < block.hubStarts[hub + 1] && time[at] < cutoff; at++) {
    records.push({
      time: time[at],
      left: left && (left[at] < cutoff ? left[at] : STILL_INSIDE),
      isPickup: isPickup && isPickup[at] === 1,
      size: (size && block.sizes[size[at]]) || undefined,
      parcels: parcels?.[at],
      pickups: pickups?.[at],
      deliveries: deliveries?.[at],
      volumeM3: volumeM3?.[at],
    })
  }
  return records
}

/** The blocks of each export, in order of week. */
export function exportsOf(blocks: readonly HistoryBlock[]): HistoryBlock[][] {
  // The same export, imported twice, has nothing to add.
  return [...group(blocks, (block) => `${block.exportId} ${sourceKey(block.carrier)}`).values()].map((own) =>
    [...new Map(own.map((block) => [block.week, block])).values()].sort((a, b) => (a.week < b.week ? -1 : 1)),
  )
}

export function countRecords(blocks: readonly HistoryBlock[]): number {
  return sum(blocks, (block) => block.time.length)
}
