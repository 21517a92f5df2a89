/** One crew's day: its stops in order, and all that follows from them. */
import type { TripProblem } from './trip-problem'

/** Rounding error in a sum of minutes. */
export const TIME_TOLERANCE = 1e-7

/**
 * `sites` begins and ends at one depot, and each depot within it ends a trip and starts the next. At a hub, `loads` is what
 * goes onto the van. A trip leaves with the fewest modules that serve its hubs, so a depot's entry is only what is
 * hauled beyond that to the next depot. A day never changes: the search makes another.
 */
export class CrewDay {
  readonly km: number
  /** Driving and at hubs, without waiting. */
  readonly busyMinutes: number
  /** From leaving to coming back. */
  readonly minutes: number
  /** Minutes since midnight. It leaves as late as spares it a wait. */
  readonly leaves: number
  /** Whether it keeps the crew's hours and every hub's. */
  readonly isInTime: boolean
  /** The modules by which its trips overfill the van. */
  readonly overload: number
  readonly visits: number
  /** By depot: the most that the day has taken out at any moment, and then what it has added by its end. */
  readonly drawn: number[] = []
  readonly returned: number[] = []
  readonly cost: number

  /** `date` is a place in the problem's dates. The day takes the two arrays over, and tidies them. */
  constructor(
    readonly problem: TripProblem,
    readonly date: number,
    readonly sites: number[],
    readonly loads: number[],
  ) {
    const { crew, hubCount, depots } = problem
    const { drawn, returned } = this
    tidy(sites, loads, hubCount)
    for (let depot = 0; depot < depots.length; depot++) drawn[depot] = returned[depot] = 0
    let km = 0
    let visits = 0
    let handled = 0
    let overload = 0
    for (let at = 1, first = 0, load = 0, lowest = 0, highest = 0; at < sites.length; at++) {
      km += problem.km(sites[at - 1], sites[at])
      if (sites[at] < hubCount) {
        visits++
        handled += Math.abs(loads[at])
        load += loads[at]
        if (load < lowest) lowest = load
        else if (load > highest) highest = load
        continue
      }
      const taken = loads[first] - lowest
      const from = sites[first] - hubCount
      overload += Math.max(0, taken + highest - crew.vanModules)
      returned[from] -= taken
      drawn[from] = Math.max(drawn[from], 0 - returned[from])
      returned[sites[at] - hubCount] += taken + load
      first = at
      load = lowest = highest = 0
    }
    this.km = km
    this.visits = visits
    this.overload = overload
    this.busyMinutes = km * crew.minutesPerKm + visits * crew.visitMinutes + handled * crew.moduleMinutes
    const timed = problem.hasAccessHours ? this.timeFrom(crew.start) : undefined
    const ends = timed ? timed.ends : crew.start + this.busyMinutes
    this.leaves = crew.start + (timed ? timed.needlessWait : 0)
    this.minutes = timed && ends < Infinity ? ends - this.leaves : this.busyMinutes
    this.isInTime = ends <= crew.start + crew.dayMinutes + TIME_TOLERANCE
    this.cost = crew.dayCost + crew.costPerMinute * this.minutes + crew.costPerKm * km
  }

  get week(): number {
    return this.problem.dates[this.date].week
  }

  get isEmpty(): boolean {
    return this.loads.every((modules) => modules === 0)
  }

  on(date: number): CrewDay {
    return new CrewDay(this.problem, date, this.sites.slice(), this.loads.slice())
  }

  with(sites: number[], loads: number[]): CrewDay {
    return new CrewDay(this.problem, this.date, sites, loads)
  }

  /** When the work at each stop starts. Infinite from a hub that is shut for the rest of the day. */
  arrivals(): number[] {
    const arrivals = [this.leaves]
    this.timeFrom(this.leaves, arrivals)
    return arrivals
  }

  /** The places in `sites` of each trip's first and last stop. */
  trips(): [first: number, last: number][] {
    const depots = [...this.sites.keys()].filter((at) => this.sites[at] >= this.problem.hubCount)
    return depots.slice(1).map((last, at) => [depots[at], last])
  }

  /** A visit lies whole within one span of its hub's hours, the first that it can. */
  private timeFrom(leaves: number, arrivals?: number[]): { ends: number; needlessWait: number } {
    const { sites, loads, problem } = this
    const { crew, hubCount } = problem
    const { open } = problem.dates[this.date]
    let [now, waited, mayLeaveLater] = [leaves, 0, Infinity]
    for (let at = 1; at < sites.length; at++) {
      now += crew.minutesPerKm * problem.km(sites[at - 1], sites[at])
      const isHub = sites[at] < hubCount
      const work = isHub ? crew.visitMinutes + crew.moduleMinutes * Math.abs(loads[at]) : 0
      const spans = isHub ? open[sites[at]] : undefined
      if (spans) {
        let span = 0
        while (span < spans.length && Math.max(now, spans[span][0]) + work > spans[span][1] + TIME_TOLERANCE) span++
        if (span === spans.length) now = Infinity
        else {
          waited += Math.max(0, spans[span][0] - now)
          now = Math.max(now, spans[span][0])
          mayLeaveLater = Math.min(mayLeaveLater, waited + spans[span][1] - work - now)
        }
      }
      arrivals?.push(now)
      now += work
    }
    return { ends: now, needlessWait: Math.max(0, Math.min(waited, mayLeaveLater)) }
  }
}

/** Joins stops in a row at one site, and drops those at hubs with no work. */
function tidy(sites: number[], loads: number[], hubCount: number): void {
  let kept = 1
  for (let at = 1; at < sites.length; at++) {
    if (sites[at] < hubCount && loads[at] === 0) continue
    if (sites[at] === sites[kept - 1]) loads[kept - 1] += loads[at]
    else {
      sites[kept] = sites[at]
      loads[kept++] = loads[at]
    }
  }
  if (kept < sites.length) sites.length = loads.length = kept
}
