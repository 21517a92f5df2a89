/** The stocks, by week, that the search next tries to give a hub. */
import { range } from 'd3-array'
import type { Schedule } from './schedule'

export type Target = number[]

/** With more stocks than this allowed, only those near the likely ones are weighed. */
const MAX_LEVELS = 8

function byWeek({ goal, weekCount }: Schedule, hub: number, wanted: (at: number, week: number) => number): Target {
  const target: Target = []
  for (let week = 0, at = hub * weekCount; week < weekCount; week++, at++) {
    target.push(Math.max(goal.least[at], Math.min(goal.most[at], wanted(at, week))))
  }
  return target
}

export function sameStocks(schedule: Schedule, hub: number): Target {
  return byWeek(schedule, hub, (at) => schedule.stocks[at])
}

export function idealStocks(schedule: Schedule, hub: number): Target {
  return byWeek(schedule, hub, (at) => schedule.goal.ideal[at])
}

/** A module more, or one fewer, from this week on. */
export function nextStocks(schedule: Schedule, hub: number, when: number, step: number): Target {
  return byWeek(schedule, hub, (at, week) => schedule.stocks[at] + (week < when ? 0 : step))
}

/** No more than its limits force, and each change as late as they allow. */
export function forcedStocks({ goal, weekCount }: Schedule, hub: number): Target {
  let stock = goal.start[hub]
  return range(hub * weekCount, (hub + 1) * weekCount).map(
    (at) => (stock = Math.max(goal.least[at], Math.min(goal.most[at], stock))),
  )
}

/** The last stock of `target`, reached at once in this week. */
export function inOneWeek(schedule: Schedule, hub: number, target: Target, when: number): Target {
  return byWeek(schedule, hub, (_, week) => (week < when ? schedule.goal.start[hub] : target[target.length - 1]))
}

/** The cheapest stocks for this hub alone, if a visit in each week cost so much: a shortest path through the weeks. */
export function bestStocks(
  schedule: Schedule,
  hub: number,
  visitCosts: readonly number[],
): { target: Target; gain: number } {
  const { goal, stocks, weekCount, problem } = schedule
  const { vanModules, moduleMinutes, costPerMinute } = problem.crew
  let paths = [{ stock: goal.start[hub], cost: 0, target: [] as Target }]
  let unchanged = 0
  for (let week = 0, at = hub * weekCount; week < weekCount; week++, at++) {
    const [least, most] = [goal.least[at], goal.most[at]]
    const likely = [
      least,
      most,
      goal.ideal[at],
      stocks[at] - 1,
      stocks[at],
      stocks[at] + 1,
      ...paths.map(({ stock }) => stock),
    ]
    const levels =
      most - least < MAX_LEVELS
        ? range(least, most + 1)
        : [...new Set(likely)].filter((level) => level >= least && level <= most)
    unchanged += goal.costs.withStock(stocks, hub, week, goal.start[hub])
    paths = levels.map((stock) => {
      let [best, cheapest] = [paths[0], Infinity]
      for (const path of paths) {
        const modules = Math.abs(stock - path.stock)
        const cost =
          path.cost + Math.ceil(modules / vanModules) * visitCosts[week] + modules * moduleMinutes * costPerMinute
        if (cost < cheapest) [best, cheapest] = [path, cost]
      }
      return { stock, cost: cheapest + goal.costs.withStock(stocks, hub, week, stock), target: [...best.target, stock] }
    })
  }
  const { target, cost } = paths.reduce((best, path) => (path.cost < best.cost ? path : best))
  return { target, gain: unchanged - cost }
}
