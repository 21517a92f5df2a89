/** The planner may overrule any limit by hand, but is told which. */
import { touchesWeek, type Week } from '../../model/calendar'
import { formatDate, formatWeek } from '../../model/format'
import { isOpenIn, type Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { counted } from '../../model/problems'
import { describeSignature } from '../../model/signature'
import { stockLimits } from '../../solver/stock-limits'
import { modulesMoved, type Window } from '../../solver/window'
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
    const { weeks, moveCap } = windowAt(at, before)
    const { least, most } = weeks[0]
    network.hubs.forEach(({ name }, hub) => {
      if (stock[hub] >= least[hub] && stock[hub] <= most[hub]) return
      add(`${name} holds ${counted(stock[hub], 'module')}, ${limitBroken(network, week, hub, stock[hub])}`, week)
    })
    const moved = modulesMoved(before, stock)
    if (moved > moveCap) add(`the crew moves ${counted(moved, 'module')}, over the cap of ${moveCap} a week`, week)
    before = stock
  })
  return [...weeksOf].map(([breach, [first, ...later]]) => {
    return `In the ${formatWeek(first)}${later.length > 0 ? ` and ${later.length} more` : ''}, ${breach}.`
  })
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
