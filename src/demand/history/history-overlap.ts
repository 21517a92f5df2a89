/** Counts the overlap between exports once. Within one export, repeated rows are different parcels. */
import { STILL_INSIDE, type HistoryRecord, type HistoryShape } from '../../model/history-blocks'

/** Joins what several exports say of one hub, each in order of time. The export that was made first comes first. */
export function joinExports(shape: HistoryShape, exports: readonly HistoryRecord[][]): HistoryRecord[] {
  const lists = exports.filter((list) => list.length > 0)
  if (lists.length === 1) return lists[0]
  const all = ([] as HistoryRecord[]).concat(...lists)
  if (lists.every((list, at) => at === 0 || lists[at - 1].at(-1)!.time < list[0].time)) return all
  const exportOf = new Uint32Array(all.length)
  let filled = 0
  lists.forEach((list, index) => exportOf.fill(index, filled, (filled += list.length)))
  // Sorted as plain numbers, minute × count + record, which is far quicker than with a comparing function.
  const order = new Float64Array(all.length)
  all.forEach(({ time }, at) => (order[at] = time * all.length + at))
  order.sort()
  const join = shape === 'counts' ? joinCounts : joinParcels
  const joined: HistoryRecord[] = []
  for (let at = 0; at < order.length;) {
    const { time } = all[order[at] % all.length]
    const sameMinute: HistoryRecord[][] = []
    for (let last = -1; at < order.length && order[at] < (time + 1) * all.length; at++) {
      const index = order[at] % all.length
      if (exportOf[index] === last) sameMinute[sameMinute.length - 1].push(all[index])
      else sameMinute.push([all[index]])
      last = exportOf[index]
    }
    for (const record of sameMinute.reduce((a, b) => join(a, b))) joined.push(record)
  }
  return joined
}

/** The larger reading is kept, as an export that was made during an hour has only a part of it. */
function joinCounts(a: HistoryRecord[], b: HistoryRecord[]): HistoryRecord[] {
  const larger = (column: 'parcels' | 'pickups' | 'deliveries' | 'volumeM3'): number | undefined => {
    const totals = [a, b]
      .filter((records) => records[0][column] !== undefined)
      .map((records) => records.reduce((sum, record) => sum + (record[column] ?? 0), 0))
    const readings = totals.filter((total) => !Number.isNaN(total))
    return readings.length > 0 ? Math.max(...readings) : totals[0]
  }
  const [parcels, pickups, deliveries] = [larger('parcels'), larger('pickups'), larger('deliveries')]
  return [{ time: a[0].time, parcels, pickups, deliveries, volumeM3: larger('volumeM3') }]
}

/** Parcels that are alike in all that their export says. Undefined is what it does not say. */
interface Lot {
  readonly traits: readonly [left?: number, isPickup?: boolean, size?: string, eachM3?: number]
  parcels: number
}

/**
 * Parcels that reached one hub in one minute are the same unless something tells them apart. A pair takes what either
 * export knows, which is how a later export completes a blank `left`.
 */
function joinParcels(a: HistoryRecord[], b: HistoryRecord[]): HistoryRecord[] {
  const [ours, theirs] = [lotsOf(a), lotsOf(b)]
  if (ours.size + theirs.size === 0) return a
  const pairs: Lot[] = []
  const pair = (one: Lot, other: Lot | undefined): void => {
    if (!other || one.parcels === 0 || other.parcels === 0 || differ(one, other)) return
    const parcels = Math.min(one.parcels, other.parcels)
    const [[left, isPickup, size, eachM3], rest] = [one.traits, other.traits]
    pairs.push({ parcels, traits: [left ?? rest[0], isPickup ?? rest[1], size ?? rest[2], eachM3 ?? rest[3]] })
    one.parcels -= parcels
    other.parcels -= parcels
  }
  for (const [key, lot] of ours) pair(lot, theirs.get(key))
  const unpaired = [...theirs.values()].filter(({ parcels }) => parcels > 0)
  // Parcels that have left go first: they have fewer possible partners than those still inside.
  for (const lot of [...ours.values()].sort((x, y) => Number(!x.traits[0]) - Number(!y.traits[0]))) {
    for (let at = 0; at < unpaired.length && lot.parcels > 0; at++) pair(lot, unpaired[at])
  }
  return [...pairs, ...ours.values(), ...unpaired]
    .filter(({ parcels }) => parcels > 0)
    .map(({ parcels, traits: [left, isPickup, size, eachM3] }) => ({
      time: a[0].time,
      left: left ?? STILL_INSIDE,
      isPickup,
      size,
      parcels,
      volumeM3: eachM3 === undefined ? undefined : eachM3 * parcels,
    }))
}

function lotsOf(records: readonly HistoryRecord[]): Map<string, Lot> {
  const lots = new Map<string, Lot>()
  for (const { left, isPickup, size, parcels = 1, volumeM3 = NaN } of records) {
    if (!(parcels > 0)) continue
    const eachM3 = Number.isNaN(volumeM3) ? undefined : Number((volumeM3 / parcels).toPrecision(12))
    const traits = [left === STILL_INSIDE ? undefined : left, isPickup, size?.toLowerCase(), eachM3] as const
    const key = traits.join('\n')
    lots.set(key, { traits, parcels: parcels + (lots.get(key)?.parcels ?? 0) })
  }
  return lots
}

function differ(a: Lot, b: Lot): boolean {
  return a.traits.some((trait, at) => trait !== undefined && b.traits[at] !== undefined && trait !== b.traits[at])
}
