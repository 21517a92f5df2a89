/** The simple forecasts that ours has to beat. Both honour `opens`, `closes` and `demand_to`, and neither the events. */
import { range } from 'd3-array'
import type { Day } from '../../model/calendar'
import type { Network } from '../../model/network'
import { peaksBefore, type DailyPeaks } from './daily-peaks'
import type { WeekOfPeaks } from './draw-peaks'
import { openingsOf } from './openings'
import { Random } from './random'
import { isKnown } from './statistics'

const RECENT_WEEKS = 8

/** One scenario: each weekday as it last was. */
export function lastWeekAgain(network: Network, peaks: DailyPeaks, from: Day): WeekOfPeaks {
  return repeatDays(network, peaks, from, 1, (days) => days[days.length - 1])
}

/** Whole days drawn from the last eight weeks, the same day for all hubs at once, weekday for weekday. */
export function resampledDays(
  network: Network,
  peaks: DailyPeaks,
  from: Day,
  scenarios: number,
  seed: number,
): WeekOfPeaks {
  const random = new Random(seed, from)
  return repeatDays(network, peaks, from, scenarios, (days) => random.pick(days))
}

/** A hub with no reading on the chosen day takes one of its own days: of that weekday, if it has any. */
function repeatDays(
  network: Network,
  allPeaks: DailyPeaks,
  from: Day,
  scenarios: number,
  choose: (days: readonly number[]) => number,
): WeekOfPeaks {
  const { firstDay, weeks, parcels } = peaksBefore(allPeaks, from, RECENT_WEEKS)
  const { receiver } = openingsOf(network)
  const drawn = new Float64Array(scenarios * 7 * parcels.length)
  for (let weekday = 0; weekday < 7; weekday++) {
    const alike = (days: number[]): number[] =>
      days.some((day) => day % 7 === weekday) ? days.filter((day) => day % 7 === weekday) : days
    const shared = alike(range(7 * weeks).filter((day) => parcels.some((days) => isKnown(days[day]))))
    const chosen = range(scenarios).map(() => choose(shared))
    parcels.forEach((days, hub) => {
      const to = receiver(hub, from + weekday)
      const own = alike(range(7 * weeks).filter((day) => isKnown(days[day])))
      if (to === undefined || own.length === 0) return
      chosen.forEach((day, scenario) => {
        // On that day the heir already had this hub's parcels.
        if (to !== hub && receiver(hub, firstDay + day) !== hub) return
        drawn[(scenario * 7 + weekday) * parcels.length + to] += days[isKnown(days[day]) ? day : choose(own)]
      })
    })
  }
  return drawn
}
