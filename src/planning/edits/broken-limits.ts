/** The planner may overrule any limit by hand, but is warned of each. */
import { groups } from 'd3-array'
import { touchesWeek, type Week } from '../../model/calendar'
import { hasCode, keyOf, msg, type Message } from '../../model/message'
import { isOpenIn, type Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { withSignature } from '../../model/signature'
import { stockLimits } from '../../solver/stock-limits'
import { modulesMoved, type Stock, type Window } from '../../solver/window'
import { stockFromIds } from '../plan-report'

/** A warning for each limit that the plan breaks. `windowAt` gives the limits of a week, from the stock before it. */
export function brokenLimits(
  network: Network,
  plan: Plan,
  windowAt: (week: number, before: Stock) => Window,
): Message[] {
  const stocks = [plan.starting_modules, ...plan.weeks.map(({ modules }) => modules)].map((modules) =>
    stockFromIds(network, modules),
  )
  const found = plan.weeks.flatMap(({ week }, at) =>
    breachesOf(network, windowAt(at, stocks[at]), stocks[at + 1]).map(({ breach }) => ({ week, breach })),
  )
  return groups(found, ({ breach }) => keyOf(breach)).map(([, [first, ...later]]) =>
    msg('breach.warning', { ...first, more: later.length }),
  )
}

/** The limits of a window's first week that a stock breaks. The cap on moves has no `hub`. */
export function breachesOf(
  network: Network,
  { weeks: [{ least, most, demand, moveCap: weekCap }], start, moveCap: usualCap }: Window,
  stock: Stock,
): { hub?: number; breach: Message }[] {
  const atHubs = network.hubs.flatMap((_, hub) => {
    const isWithin = stock[hub] >= least[hub] && stock[hub] <= most[hub]
    return isWithin ? [] : { hub, breach: breachAt(network, demand.week, hub, stock[hub]) }
  })
  const modules = modulesMoved(start, stock)
  const moveCap = weekCap ?? usualCap
  return modules <= moveCap ? atHubs : [...atHubs, { breach: msg('breach.cap', { modules, cap: moveCap }) }]
}

/** Whether the planner was warned of this breach when the plan was edited, and so chose to overrule the limit. */
export function wasOverruled({ edit_warnings = [] }: Pick<Plan, 'edit_warnings'>, breach: Message): boolean {
  // A cap that was overruled stays so, however many modules move.
  const identity = (one: Message): number | string => (hasCode(one, 'breach.cap') ? Number(one.values.cap) : keyOf(one))
  return edit_warnings.some(
    (warning) => hasCode(warning, 'breach.warning') && identity(warning.values.breach as Message) === identity(breach),
  )
}

function breachAt(network: Network, week: Week, at: number, modules: number): Message {
  const { id, name: hub } = network.hubs[at]
  if (!isOpenIn(network.hubs[at], week)) return msg('breach.closed', { hub, modules })
  const limits = stockLimits(network, week)
  const side = modules > limits.most[at] ? 'most' : 'least'
  const limit = limits[side][at]
  if (side === 'least' && modules >= limit) {
    return msg('breach.removal', { hub, modules, until: network.settings.no_removals_until! })
  }
  const column = side === 'most' ? 'max_modules' : 'min_modules'
  const rule = network.rules.find(
    (one) => one.hub_id === id && touchesWeek(week, one.from, one.to) && one[column] === limit,
  )
  const values = { hub, modules, side, limit }
  return rule ? withSignature(msg('breach.rule', values), rule) : msg('breach.own-limit', values)
}
