/** A week's trips as `plan.json` holds them, and the moves that are read off them. */
import { group, sum } from 'd3-array'
import type { IsoDate } from './calendar'
import { money, msg, type Message } from './message'

export interface TripStop {
  readonly site: string
  /** When the work there starts, as "08:21". After midnight the hours go on counting: "25:10". */
  readonly arrives: string
  /** What goes onto the van. Negative for what comes off. */
  readonly loads: number
}

/** It starts and ends empty at a depot. A crew's day is its trips of one date, and ends at the depot where it began. */
export interface Trip {
  /** From 1. A number above the setting `crews` is a further crew that rules force. */
  readonly crew: number
  readonly date: IsoDate
  readonly km: number
  /** From leaving a depot to reaching one, with any wait for a site to open. */
  readonly minutes: number
  /** Its time and km and, for the first trip of a crew's day, the call-out. */
  readonly cost: number
  readonly stops: readonly TripStop[]
}

/** Work that would pay, but for which the crews have no time this week. */
export interface WaitingWork {
  /** Modules still to be fitted, or if negative removed. */
  readonly hubs: readonly { readonly site: string; readonly modules: number }[]
  /** The further crew days that it would take. */
  readonly crew_days: number
  /** What the window would cost less with them, after paying for them. No work is caught up in its tail. */
  readonly cost: number
  /** What the work would save in this one week, before the price of its trips. */
  readonly week_cost: number
}

/** A module that is taken off one hub for another counts once. */
export function modulesWaiting(hubs: readonly { readonly modules: number }[]): number {
  return Math.max(...[1, -1].map((sign) => sum(hubs, ({ modules }) => Math.max(0, sign * modules))))
}

export function costOfWaiting({ crew_days, cost, week_cost }: Omit<WaitingWork, 'hubs'>, currency: string): Message {
  const amounts = { weekCost: money(week_cost, currency), cost: money(cost, currency) }
  return msg('trips.waiting-cost', { ...amounts, days: crew_days, isFelt: week_cost >= 0.5 })
}

/** Modules that go onto the van at one of a trip's stops and come off at a later one, by their places in `stops`. */
export interface Carriage {
  readonly from: number
  readonly to: number
  readonly modules: number
}

/** What went on last comes off first. In the order in which they come off. */
export function carriagesOf({ stops }: { readonly stops: readonly Pick<TripStop, 'loads'>[] }): Carriage[] {
  const onBoard: { from: number; modules: number }[] = []
  const carriages: Carriage[] = []
  stops.forEach(({ loads }, at) => {
    if (loads > 0) onBoard.push({ from: at, modules: loads })
    for (let left = -loads; left > 0;) {
      const top = onBoard.at(-1)!
      const modules = Math.min(left, top.modules)
      carriages.push({ from: top.from, to: at, modules })
      left -= modules
      if ((top.modules -= modules) === 0) onBoard.pop()
    }
  })
  return carriages
}

/** The trips of each crew and date, in order of their first trip. */
export function crewDaysOf<Each extends Pick<Trip, 'crew' | 'date'>>(trips: readonly Each[]): Each[][] {
  return [...group(trips, ({ crew, date }) => `${date} ${crew}`).values()]
}

/** One move for each pair of sites. A day's cost is shared evenly by its modules, so the moves add up to the trips. */
export function movesOfTrips(trips: readonly Trip[]): { from: string; to: string; modules: number; cost: number }[] {
  const carried = crewDaysOf(trips).flatMap((day) => {
    const moves = day.flatMap((trip) =>
      carriagesOf(trip).map(({ from, to, modules }) => ({
        from: trip.stops[from].site,
        to: trip.stops[to].site,
        modules,
      })),
    )
    const perModule = sum(day, ({ cost }) => cost) / sum(moves, ({ modules }) => modules)
    return moves.map((move) => ({ ...move, cost: perModule * move.modules }))
  })
  return [...group(carried, ({ from, to }) => JSON.stringify([from, to])).values()].map((moves) => ({
    ...moves[0],
    modules: sum(moves, ({ modules }) => modules),
    cost: sum(moves, ({ cost }) => cost),
  }))
}

/** "08:21", from minutes since the day's midnight. Seconds are dropped. */
export function clockOf(minutes: number): string {
  const whole = Math.floor(minutes + 1e-6)
  return [Math.floor(whole / 60), whole % 60].map((part) => String(part).padStart(2, '0')).join(':')
}
