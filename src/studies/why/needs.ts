import { touchesWeek, type Week } from '../../model/calendar'
import { isOpenIn, type Network } from '../../model/network'
import type { Need } from '../../model/reasons'
import type { StockLimits } from '../../solver/stock-limits'

/** The limit of a week that `modules` at a hub would break on the given side, and where that limit comes from. */
export function brokenLimit(
  { hubs, rules }: Network,
  { week, limits }: { week: Week; limits: StockLimits },
  at: number,
  { limit, modules }: Pick<Need, 'limit' | 'modules'>,
): Need | undefined {
  const hub = hubs[at]
  const allowed = limits[limit][at]
  if (limit === 'least' ? modules >= allowed : modules <= allowed) return undefined
  const column = limit === 'least' ? 'min_modules' : 'max_modules'
  const isRuled = rules.some(
    (rule) => rule.hub_id === hub.id && touchesWeek(week, rule.from, rule.to) && rule[column] === allowed,
  )
  const cause = !isOpenIn(hub, week) ? 'closed' : isRuled || hub[column] !== allowed ? 'rule' : 'own-limit'
  return { hub: hub.id, week, cause, limit, modules: allowed }
}
