/** Finds the days of an export whose records come in pairs more than chance explains, in whatever order the file has them. */
import { sum } from 'd3-array'
import { MINUTES_PER_DAY, type Day } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'

/** Of the records of one hub and time, which make a group. */
interface DayGroups {
  all: number
  /** Those in which each record has a twin. */
  paired: number
  /** For counts: those with twins that count several parcels, and those with records that differ. */
  twins: number
  split: number
}

/** −ln of the chance that so many groups are all paired. */
const MIN_SURPRISE = 20
const MIN_GROUPS_IN_DAY = 3
/** Where every record has a twin, only times as irregular as real ones show that the file was not made so. */
const MIN_TIMES_OF_DAY = 100

export function daysInPairs(blocks: readonly HistoryBlock[]): Day[] {
  const days = [...groupsByDay(blocks)]
  const total = (some: typeof days, name: keyof DayGroups): number => sum(some, ([, groups]) => groups[name])
  // A table with one row to a hub and time has no use for a second.
  if (blocks[0]?.shape === 'counts' && total(days, 'twins') > 4 * total(days, 'split'))
    return days.filter(([, { twins }]) => twins > 0).map(([day]) => day)
  const isPaired = ([, { all, paired }]: (typeof days)[number]): boolean => all >= MIN_GROUPS_IN_DAY && paired === all
  const [suspect, others] = [days.filter(isPaired), days.filter((day) => !isPaired(day))]
  if (suspect.length === 0) return []
  if (others.length < suspect.length / 10) {
    const timesOfDay = new Set(blocks.flatMap(({ time }) => [...new Set(time.map((at) => at % MINUTES_PER_DAY))]))
    return timesOfDay.size >= MIN_TIMES_OF_DAY ? suspect.map(([day]) => day) : []
  }
  const surpriseOfGroup = -Math.log((total(others, 'paired') + 1) / (total(others, 'all') + 2))
  const runs: (typeof days)[] = []
  days.forEach((day, at) => {
    if (!isPaired(day)) return
    if (at === 0 || !isPaired(days[at - 1])) runs.push([])
    runs.at(-1)!.push(day)
  })
  return runs.flatMap((run) => (total(run, 'all') * surpriseOfGroup >= MIN_SURPRISE ? run.map(([day]) => day) : []))
}

/** In order of day. */
function groupsByDay(blocks: readonly HistoryBlock[]): Map<Day, DayGroups> {
  const days = new Map<Day, DayGroups>()
  for (const block of blocks) {
    const { time, left, isPickup, size, parcels, pickups, deliveries, volumeM3, hubStarts } = block
    const columns = [left, isPickup, size, parcels, pickups, deliveries, volumeM3].filter((column) => !!column)
    // Twins cancel out.
    const fingerprint = (at: number): number => {
      let hash = 1
      for (const column of columns) hash = Math.imul(hash ^ (hash >>> 15) ^ column[at] ^ (column[at] * 1e4), 0x5bd1e995)
      return hash
    }
    const monday = Math.floor(Date.parse(block.week) / 86_400_000)
    const week = Array.from({ length: 7 }, () => ({ all: 0, paired: 0, twins: 0, split: 0 }))
    for (let hub = 0; hub + 1 < hubStarts.length; hub++) {
      for (let at = hubStarts[hub], end = at; at < hubStarts[hub + 1]; at = end) {
        while (end < hubStarts[hub + 1] && time[end] === time[at]) end++
        const groups = week[Math.floor(time[at] / MINUTES_PER_DAY) - monday]
        if (!groups) continue
        groups.all++
        if (end - at === 1) continue
        let rest = 0
        for (let each = at; each < end; each++) rest ^= fingerprint(each)
        if (rest !== 0 || (end - at) % 2 === 1) groups.split++
        else {
          groups.paired++
          const count = (parcels?.[at] || 0) + (pickups?.[at] || 0) + (deliveries?.[at] || 0)
          // When the clocks go back, an hour of the night comes twice.
          const hour = (time[at] % MINUTES_PER_DAY) / 60
          if (end - at === 2 && count > 1 && (hour < 1 || hour >= 4)) groups.twins++
        }
      }
    }
    week.forEach((groups, nth) => groups.all > 0 && days.set(monday + nth, groups))
  }
  return days
}
