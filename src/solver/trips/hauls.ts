/** Spares taken from one depot to another: where a planner says so, or where they cost less to keep there. */
import { CrewDay } from './crew-day'
import { isBetter, weightOf, type Schedule } from './schedule'

/** Adds one van load of up to so many modules, at the end of the day where it costs least. Returns how many it took. */
export function addHaul(
  schedule: Schedule,
  week: number,
  from: number,
  to: number,
  most: number,
  mayAddCrew = false,
): number {
  const { problem, days, crewsOut, crews } = schedule
  const free = problem.datesIn(week).filter((date) => crewsOut[date] < crews[date])
  const emptiest = problem.datesIn(week).sort((a, b) => crewsOut[a] - crewsOut[b])
  for (const dates of mayAddCrew ? [free, emptiest] : [free]) {
    for (let modules = Math.min(most, problem.crew.vanModules); modules > 0; modules--) {
      const longer = (day: CrewDay): CrewDay =>
        day.with([...day.sites, from, to, day.sites[0]], [...day.loads, modules, 0, 0])
      const options = [
        ...days.flatMap((day, place) => (day?.week === week ? { place, old: day, day: longer(day) } : [])),
        ...dates.map((date) => ({
          place: schedule.freePlace(),
          old: undefined,
          day: new CrewDay(problem, date, [from, to, from], [modules, 0, 0]),
        })),
      ].filter(({ old, day }) => day.isInTime && schedule.shortage(old, day) === 0)
      if (options.length === 0) continue
      const added = ({ old, day }: (typeof options)[number]): number => weightOf(day) - (old ? weightOf(old) : 0)
      const { place, day } = options.reduce((best, option) => (added(option) < added(best) ? option : best))
      schedule.set(place, day)
      schedule.commit()
      return modules
    }
  }
  return 0
}

/** One load may not pay for a call-out where several do, so it hauls all that it can and then goes back to the best. */
export function addHaulsThatPay(schedule: Schedule): void {
  const { problem, goal } = schedule
  const { depots } = problem
  for (let week = 0; week < schedule.weekCount; week++) {
    const costAt = (depot: number): number => goal.depotCosts[week * depots.length + depot - problem.hubCount]
    for (const from of depots) {
      for (const to of depots.filter((depot) => costAt(depot) < costAt(from)).sort((a, b) => costAt(a) - costAt(b))) {
        let best = { score: schedule.score(), days: schedule.allDays() }
        while (addHaul(schedule, week, from, to, goal.start[from]) > 0) {
          const score = schedule.score()
          if (isBetter(score, best.score)) best = { score, days: schedule.allDays() }
        }
        schedule.reset(best.days)
      }
    }
  }
}
