import { touchesWeek, type Week } from '../../model/calendar'
import { isOpenIn, type Network } from '../../model/network'
import type { Need } from '../../model/reasons'
import type { Signature } from '../../model/signature'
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
  const rule = rules.find(
    (rule) => rule.hub_id === hub.id && touchesWeek(week, rule.from, rule.to) && rule[column] === allowed,
  )
  const closure = (hub.opens ?? hub.assumedOpens ?? week) > week ? 'not-open' : 'closed'
  const cause = !isOpenIn(hub, week) ? closure : rule || hub[column] !== allowed ? 'rule' : 'own-limit'
  return { hub: hub.id, week, cause, limit, modules: allowed, ...signed(cause === 'rule' ? rule : undefined) }
}

/** `no_removals_until`, if it keeps a hub that began the week with `start` modules from going down to `modules`. */
export function heldRemoval(
  { hubs, settings }: Network,
  { week, limits }: { week: Week; limits: StockLimits },
  at: number,
  { start, modules }: { start: number; modules: number },
): Need | undefined {
  const kept = Math.min(start, limits.most[at])
  if (week >= (settings.no_removals_until ?? '') || modules >= kept) return undefined
  const signature = signed(settings.signatures?.no_removals_until)
  return { hub: hubs[at].id, week, cause: 'no-removals', limit: 'least', modules: kept, ...signature }
}

function signed({ by, date, note }: Signature = {}): Pick<Need, 'signature'> {
  return by || date || note ? { signature: { by, date, note } } : {}
}
