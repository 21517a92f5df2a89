/**
 * A hub as a loss system. Parcels come at a rate that can be measured while there is room:
 *
 *     rate = level of the week × factor of the day × factor of the weekday × rate of the hour of day
 *
 * Those that came at that rate while the hub was full are the ones that it turned away.
 */
import { median, range, sum } from 'd3-array'
import { MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import { countAt } from '../forecast/distributions'
import type { Random } from '../forecast/random'
import type { HeldParcel } from '../history/demand-history'
import { kernelSums } from './censored-peaks'

export interface Spell {
  readonly from: Minute
  readonly to: Minute
}

/** Parcels that come within so many minutes of each other came in one van. */
const VISIT_MINUTES = 5
/** With fewer visits a day and more parcels to each, parcels come in loads, and have no rate to measure. */
const STREAM = { visitsPerDay: 4, parcelsPerVisit: 2 }
/** A hub that refills is full at least this many times on the average full day. */
const MIN_SPELLS_PER_DAY = 1.5
/** Times are rounded, so a parcel may seem to take a place the moment that it is free. It took at least this long. */
const MIN_MINUTES_PER_ARRIVAL = 0.5
/** The hours at which parcels reach other hubs count as much as this many minutes with room at the hub itself. */
const PRIOR_MINUTES = 120
const KERNEL_DECAY = 0.6
const TOLERANCE_M3 = 1e-7

/** Times that an export has cut to the hour, or to a part of it, lie on average in the middle of that step. */
export function withTimesCentred(stays: readonly HeldParcel[]): readonly HeldParcel[] {
  const step = [60, 30, 15, 10].find((minutes) => stays.every(({ time }) => time % minutes === 0))
  if (step === undefined) return stays
  const centred = (minute: Minute): Minute => (minute % step === 0 ? minute + Math.floor(step / 2) : minute)
  return stays.map((stay) => ({ ...stay, time: centred(stay.time), left: centred(stay.left) }))
}

/** The spells in which a usual parcel would not have fitted. `roomM3On` is 0 for a day on which the hub was not full. */
export function fullSpells(stays: readonly HeldParcel[], roomM3On: (day: Day) => number): Spell[] {
  const usualM3 = median(stays, ({ volumeM3 }) => volumeM3) ?? 0
  const changes = stays
    .flatMap(({ time, left, volumeM3 }) => [
      { minute: time, m3: volumeM3 },
      { minute: left, m3: -volumeM3 },
    ])
    .sort((a, b) => a.minute - b.minute)
  const spells: Spell[] = []
  let held = 0
  changes.forEach(({ minute, m3 }, at) => {
    held += m3
    const next = changes[at + 1]?.minute ?? minute
    for (let from = minute; from < next;) {
      const day = Math.floor(from / MINUTES_PER_DAY)
      const [to, room] = [Math.min(next, (day + 1) * MINUTES_PER_DAY), roomM3On(day)]
      if (room === 0 || held + usualM3 <= room + TOLERANCE_M3) break
      spells.push({ from, to })
      from = to
    }
  })
  return spells
}

/** Whether on these days parcels came one by one or in many small loads, so that they have a rate. */
export function isStream(stays: readonly HeldParcel[], days: readonly Day[]): boolean {
  const isAsked = new Set(days)
  const times = stays.map(({ time }) => time).filter((time) => isAsked.has(Math.floor(time / MINUTES_PER_DAY)))
  const visits = times.filter((time, at) => !(time - times[at - 1] <= VISIT_MINUTES)).length
  return visits >= STREAM.visitsPerDay * days.length || times.length <= STREAM.parcelsPerVisit * visits
}

/** Whether on these days the hub filled up again and again as parcels left. */
export function isRefilling(spells: readonly Spell[], days: readonly Day[]): boolean {
  const isAsked = new Set(days)
  const begun = spells.filter(({ from }, at) => from !== spells[at - 1]?.to)
  const onThese = begun.filter(({ from }) => isAsked.has(Math.floor(from / MINUTES_PER_DAY)))
  return onThese.length >= MIN_SPELLS_PER_DAY * days.length
}

/** How many of these parcels came in each hour of the day. */
export function arrivalsByHour(stays: readonly HeldParcel[]): Float64Array {
  const counts = new Float64Array(24)
  for (const { time } of stays) counts[Math.floor(time / 60) % 24]++
  return counts
}

/**
 * By hour from the Monday `firstDay`: how many parcels were due in each minute. Days with no reading are left out.
 * `usualHours` are the arrivals by hour of day at hubs with room. They fill in the hours in which this one never has any.
 */
export function arrivalRates(
  stays: readonly HeldParcel[],
  spells: readonly Spell[],
  { firstDay, parcels, usualHours }: { firstDay: Day; parcels: Float64Array; usualHours: Float64Array },
): Float64Array {
  const start = firstDay * MINUTES_PER_DAY
  const isRead = (hour: number): boolean => parcels[Math.floor(hour / 24)] > 0
  const hours = range(24 * parcels.length).filter(isRead)
  const arrivals = new Float64Array(24 * parcels.length)
  const withRoom = arrivals.map(() => 60)
  for (const { time } of stays) arrivals[Math.floor((time - start) / 60)]++
  for (const { from, to } of byHour(spells)) withRoom[Math.floor((from - start) / 60)] -= to - from
  for (const hour of hours) withRoom[hour] = Math.max(withRoom[hour], MIN_MINUTES_PER_ARRIVAL * arrivals[hour])

  const rates = arrivals.map((_, hour) => (isRead(hour) ? 1 : 0))
  const totalsBy = (groupOf: (hour: number) => number, count: number): Record<'seen' | 'due', Float64Array> => {
    const [seen, due] = [new Float64Array(count), new Float64Array(count)]
    for (const hour of hours) {
      seen[groupOf(hour)] += arrivals[hour]
      due[groupOf(hour)] += rates[hour] * withRoom[hour]
    }
    return { seen, due }
  }
  const scale = (groupOf: (hour: number) => number, { seen, due }: Record<'seen' | 'due', Float64Array>): void => {
    for (const hour of hours) rates[hour] *= seen[groupOf(hour)] / due[groupOf(hour)] || 0
  }
  const hourOfDay = (hour: number): number => hour % 24
  const dayOf = (hour: number): number => Math.floor(hour / 24)
  const weekdayOf = (hour: number): number => dayOf(hour) % 7
  const weekOf = (hour: number): number => Math.floor(hour / 168)
  // Iterative proportional fitting, from the usual hours.
  const first = totalsBy(hourOfDay, 24)
  const perUsual = sum(first.seen) / sum(first.due, (minutes, hour) => minutes * usualHours[hour])
  const prior = usualHours.map((count) => (Number.isFinite(perUsual) ? PRIOR_MINUTES * count * perUsual : 0))
  scale(hourOfDay, {
    seen: first.seen.map((count, hour) => count + prior[hour]),
    due: first.due.map((minutes) => minutes + PRIOR_MINUTES),
  })
  for (let round = 0; round < 2; round++) {
    scale(weekdayOf, totalsBy(weekdayOf, 7))
    const { seen, due } = totalsBy(weekOf, parcels.length / 7)
    scale(weekOf, { seen: kernelSums(seen, KERNEL_DECAY), due: kernelSums(due, KERNEL_DECAY) })
  }
  // A day's own count is believed as far as days differ by more than Poisson counts do (a gamma prior, by moments).
  const { seen, due } = totalsBy(dayOf, parcels.length)
  const excess = sum(seen, (count, day) => (count - due[day]) ** 2 - due[day])
  const variance = Math.max(0, excess / sum(due, (count) => count * count))
  const shrunk = (counts: Float64Array): Float64Array => counts.map((count) => 1 + variance * count)
  scale(dayOf, { seen: shrunk(seen), due: shrunk(due) })
  return rates
}

/** A draw of the minutes at which parcels came in these spells, given the rates by hour from `firstDay`. */
export function arrivalsDuring(spells: readonly Spell[], rates: Float64Array, firstDay: Day, random: Random): Minute[] {
  return byHour(spells).flatMap(({ from, to }) => {
    const due = (to - from) * rates[Math.floor(from / 60) - 24 * firstDay]
    return range(countAt(random.normal(), due, due)).map(() => from + random.below(to - from))
  })
}

function byHour(spells: readonly Spell[]): Spell[] {
  return spells.flatMap(({ from, to }) =>
    range(Math.floor(from / 60), Math.ceil(to / 60)).map((hour) => ({
      from: Math.max(from, 60 * hour),
      to: Math.min(to, 60 * (hour + 1)),
    })),
  )
}
