import { range } from 'd3-array'
import { MINUTES_PER_DAY, type Day, type Minute } from '../../model/calendar'
import { STILL_INSIDE } from '../../model/history-blocks'

/** Both ends count. */
export interface DayRange {
  readonly first: Day
  readonly last: Day
}

export const dayAt = (minute: Minute): Day => Math.floor(minute / MINUTES_PER_DAY)

/** The minute from which records are not looked at. */
export const cutoffAt = (before?: Day): Minute => (before === undefined ? STILL_INSIDE : before * MINUTES_PER_DAY)

export const daysIn = ({ first, last }: DayRange): Day[] => range(first, last + 1)

export const lengthOf = ({ first, last }: DayRange): number => last - first + 1

export const holds = ({ first, last }: DayRange, day: Day): boolean => first <= day && day <= last

/** The unbroken runs of days that pass a test, in order. */
export function runsIn({ first, last }: DayRange, passes: (day: Day) => boolean): DayRange[] {
  const runs: DayRange[] = []
  for (let day = first; day <= last; day++) {
    if (!passes(day)) continue
    const start = day
    while (day < last && passes(day + 1)) day++
    runs.push({ first: start, last: day })
  }
  return runs
}
