/** One fleet's plan as a season: its weeks, and when to build up for its peak. */
import { maxIndex, minIndex, range, sum } from 'd3-array'
import { addWeeks, dateOf, dayOf } from '../../model/calendar'
import { crewOf } from '../../model/crew'
import { crewDatesIn, crewsOn, moveCapIn } from '../../model/crew-calendar'
import { parcelsHeld } from '../../model/doors'
import { msg, type Message } from '../../model/message'
import { isOpenIn } from '../../model/network'
import type { Season, SeasonWeek } from '../../model/season'
import { share } from '../../model/statistics'
import { occurrencesIn } from '../../model/yearly-events'
import { openHubDays } from '../../planning/check/fresh'
import { givenStock } from '../../solver/window'
import { applicable } from '../findings'
import type { ForecastCase, WeekDecision } from '../forecast-plan'

/** A peak is this many times the quietest week before it. */
const PEAK_RATIO = 1.15
/** A week is part of the peak once demand has made this share of the rise. */
const PEAK_SHARE = 0.7
const PAUSE_WEEKS = 3

export function seasonOf({ instance, span }: ForecastCase, fleet: number, decisions: readonly WeekDecision[]): Season {
  const { network } = instance
  const { hubs, settings } = network
  const atHubs = (stock: ArrayLike<number>): number => sum(hubs, (_, hub) => stock[hub])
  const hasVan = crewOf(settings) !== undefined
  const weeks = decisions.map(({ stocks: [stock], demand, moved, crewDays, overflowDays }, at): SeasonWeek => {
    const week = addWeeks(span.from, at)
    const [modules, cap] = [atHubs(stock), moveCapIn(settings, week)]
    const available = cap === 0 ? 0 : sum(crewDatesIn(settings, week), (date) => crewsOn(settings, date))
    const events = occurrencesIn(network.events, { from: week, to: dateOf(dayOf(week) + 6) })
    return {
      week,
      demand: demand.p50,
      demand_high: demand.p95,
      capacity: parcelsHeld(modules, settings, ...hubs.filter((hub) => isOpenIn(hub, week))),
      overflow_risk: share(overflowDays, openHubDays(network, week)),
      modules,
      spare: fleet - modules,
      moved,
      move_cap: cap === Infinity ? null : cap,
      crew_days: hasVan ? crewDays : null,
      crew_days_available: hasVan ? available : null,
      has_event: events.length > 0,
    }
  })
  return { fleet, headlines: describeSeason(weeks, atHubs(givenStock(network)), fleet), weeks }
}

function describeSeason(weeks: readonly SeasonWeek[], today: number, fleet: number): Message[] {
  const worst = weeks[maxIndex(weeks, (week) => week.overflow_risk)]
  const isFull = ({ moved, move_cap, crew_days, crew_days_available }: SeasonWeek): boolean =>
    moved > 0 && (moved >= (move_cap ?? Infinity) || (crew_days ?? 0) >= (crew_days_available ?? Infinity))
  const [full, bare] = [weeks.filter(isFull), weeks.filter(({ spare }) => spare === 0)]
  return applicable([
    describeBuildUp(weeks, today),
    bare.length > 0 && msg('season.no-spares', { fleet, count: bare.length, week: bare[0].week }),
    full.length > 0 && msg('season.crew-full', { count: full.length, week: full[0].week }),
    worst.overflow_risk > 0 && msg('season.worst-week', { week: worst.week, risk: worst.overflow_risk }),
  ])
}

function describeBuildUp(weeks: readonly SeasonWeek[], today: number): Message {
  const busiest = maxIndex(weeks, ({ demand }) => demand)
  const top = weeks[busiest].demand
  const quietest = weeks[minIndex(weeks.slice(0, busiest + 1), ({ demand }) => demand)].demand
  if (top <= PEAK_RATIO * quietest) {
    const modules = weeks.map((week) => week.modules)
    return msg('season.no-rise', { weeks: weeks.length, least: Math.min(...modules), most: Math.max(...modules) })
  }
  const isPeak = ({ demand }: SeasonWeek): boolean => demand >= quietest + PEAK_SHARE * (top - quietest)
  const first = weeks.findLastIndex((week, at) => at < busiest && !isPeak(week)) + 1
  const peak = { peak: weeks[first].week, rise: top / quietest - 1 }
  // What stood before each week, up to the one after the peak's first.
  const before = [today, ...weeks.slice(0, first + 1).map(({ modules }) => modules)]
  const to = weeks[first].modules
  // Modules that are added at once, and then no more for weeks, make up for today's shortage and not for the peak.
  const isCatchingUp = before[1] < to && before[1 + PAUSE_WEEKS] <= before[1]
  const start = before.lastIndexOf(Math.min(...before.slice(isCatchingUp ? 1 : 0)))
  const from = before[start]
  if (to === from) return msg('season.no-build-up', { ...peak, modules: to })
  const by = range(start, first + 1).find((at) => weeks[at].modules >= to)!
  const dates = { start: weeks[start].week, by: weeks[by].week, isOneWeek: start === by }
  return msg('season.build-up', { ...peak, ...dates, from, to })
}
