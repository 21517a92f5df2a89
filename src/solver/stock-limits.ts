import type { Week } from '../model/calendar'
import { isOpenIn, type Hub, type Network } from '../model/network'
import { rulesByHub } from '../model/rules'
import type { RuleRow } from '../model/tables'
import { conflictError } from './conflicts/conflict-error'
import { findClash } from './conflicts/find-conflict'
import type { WindowWeek } from './window'

export type StockLimits = Pick<WindowWeek, 'least' | 'most'>

/** The hubs' own limits under the week's rules. Throws where two rules cannot both hold. */
export function stockLimits(network: Network, week: Week): StockLimits {
  const rulesOf = rulesByHub(network.rules, week)
  const limits = network.hubs.map((hub) => (isOpenIn(hub, week) ? ruled(hub, rulesOf.get(hub.id) ?? []) : [0, 0]))
  const clash = network.hubs.find((_, hub) => limits[hub][0] > limits[hub][1])
  if (clash) throw conflictError(network, findClash(network, clash, week)!)
  return { least: Int32Array.from(limits, ([least]) => least), most: Int32Array.from(limits, ([, most]) => most) }
}

/** A rule's limit replaces the hub's own, and overrides the hub's opposite limit where they cross. */
function ruled(hub: Hub, rules: readonly RuleRow[]): [number, number] {
  const minimums = rules.flatMap((rule) => rule.min_modules ?? [])
  const maximums = rules.flatMap((rule) => rule.max_modules ?? [])
  const least = minimums.length > 0 ? Math.max(...minimums) : Math.min(hub.min_modules, ...maximums)
  const most = maximums.length > 0 ? Math.min(...maximums) : Math.max(hub.max_modules, ...minimums)
  return [least, most]
}

/** Under `no_removals_until`, a hub keeps what it had when the window began, as far as its maximum allows. */
export function withoutRemovals({ least, most }: StockLimits, start: Int32Array): StockLimits {
  return { least: least.map((modules, hub) => Math.max(modules, Math.min(start[hub], most[hub]))), most }
}
