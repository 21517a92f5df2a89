/** The planner may overrule any limit by hand, but is told which. */
import { touchesWeek, type Week } from '../../model/calendar'
import { formatDate, formatWeek } from '../../text/format'
import { isOpenIn, type Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { counted } from '../../model/problems'
import { describeSignature } from '../../model/signature'
import { stockLimits } from '../../solver/stock-limits'
import { modulesMoved, type Stock, type Window } from '../../solver/window'
import { stockFromIds } from '../plan-report'

/** A sentence for each limit that the plan breaks. `windowAt` gives the limits of a week, from the stock before it. */
export function brokenLimits(
  network: Network,
  plan: Plan,
  windowAt: (week: number, before: Int32Array) => Window,
): string[] {
  const weeksOf = new Map<string, Week[]>()
  const add = (breach: string, week: Week): unknown => weeksOf.set(breach, [...(weeksOf.get(breach) ?? []), week])
  let before = stockFromIds(network, plan.starting_modules)
  plan.weeks.forEach(({ week, modules }, at) => {
    const stock = stockFromIds(network, modules)
    for (const { fact, limit } of breachesOf(network, windowAt(at, before), stock)) add(`${fact}, ${limit}`, week)
    before = stock
  })
  return [...weeksOf].map(([breach, [first, ...later]]) => {
    return `In the ${formatWeek(first)}${later.length > 0 ? ` and ${later.length} more` : ''}, ${breach}.`
  })
}

export interface Breach {
  /** Undefined for the cap on moves. */
  readonly hub?: number
  readonly fact: string
  readonly limit: string
}

/** The limits of a window's first week that a stock breaks. */
export function breachesOf(network: Network, { weeks, start, moveCap }: Window, stock: Stock): Breach[] {
  const [{ least, most, demand }] = weeks
  const breaches = network.hubs.flatMap(({ name }, hub): Breach[] => {
    if (stock[hub] >= least[hub] && stock[hub] <= most[hub]) return []
    const limit = limitBroken(network, demand.week, hub, stock[hub])
    return [{ hub, fact: `${name} holds ${counted(stock[hub], 'module')}`, limit }]
  })
  const moved = modulesMoved(start, stock)
  if (moved <= moveCap) return breaches
  return [
    ...breaches,
    { fact: `the crew moves ${counted(moved, 'module')}`, limit: `over the cap of ${moveCap} a week` },
  ]
}

/** Whether the planner was told of this breach when the plan was edited, and so chose to overrule the limit. */
export function wasOverruled({ edit_warnings = [] }: Plan, { hub, fact, limit }: Breach): boolean {
  return edit_warnings.some((warning) => warning.endsWith(hub === undefined ? `${limit}.` : `${fact}, ${limit}.`))
}

function limitBroken(network: Network, week: Week, hub: number, modules: number): string {
  if (!isOpenIn(network.hubs[hub], week)) return 'although it is closed'
  const { least, most } = stockLimits(network, week)
  const isOver = modules > most[hub]
  if (!isOver && modules >= least[hub]) {
    return `after a removal, although none is allowed until ${formatDate(network.settings.no_removals_until!)}`
  }
  const limit = (isOver ? most : least)[hub]
  const rule = network.rules.find(
    (one) =>
      one.hub_id === network.hubs[hub].id &&
      touchesWeek(week, one.from, one.to) &&
      (isOver ? one.max_modules : one.min_modules) === limit,
  )
  if (!rule) return `${isOver ? 'over its maximum' : 'under its minimum'} of ${limit}`
  const signature = describeSignature(rule)
  return `against the rule of at ${isOver ? 'most' : 'least'} ${limit}${signature && ` (${signature})`}`
}
