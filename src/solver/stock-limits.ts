import { touchesWeek, type Week } from '../model/calendar'
import { isOpenIn, type Hub, type Network } from '../model/network'
import { InputError } from '../model/problems'
import type { RuleRow } from '../model/tables'

/** The fewest and the most modules that each hub may hold in a week. */
export interface StockLimits {
  readonly least: Int32Array
  readonly most: Int32Array
}

/** The hubs' own limits under the week's rules. Throws where two rules cannot both hold. */
export function stockLimits(network: Network, week: Week): StockLimits {
  const rulesOf = new Map<string, RuleRow[]>()
  for (const rule of network.rules) {
    if (touchesWeek(week, rule.from, rule.to)) rulesOf.set(rule.hub_id, [...(rulesOf.get(rule.hub_id) ?? []), rule])
  }
  const limits = network.hubs.map((hub) => (isOpenIn(hub, week) ? ruled(hub, rulesOf.get(hub.id) ?? [], week) : [0, 0]))
  return { least: Int32Array.from(limits, ([least]) => least), most: Int32Array.from(limits, ([, most]) => most) }
}

/** A rule's limit replaces the hub's own, and overrides the hub's opposite limit where they cross. */
function ruled(hub: Hub, rules: readonly RuleRow[], week: Week): [number, number] {
  const minimums = rules.flatMap((rule) => rule.min_modules ?? [])
  const maximums = rules.flatMap((rule) => rule.max_modules ?? [])
  const least = minimums.length > 0 ? Math.max(...minimums) : Math.min(hub.min_modules, ...maximums)
  const most = maximums.length > 0 ? Math.min(...maximums) : Math.max(hub.max_modules, ...minimums)
  if (least <= most) return [least, most]
  const dates = (rule?: RuleRow): string => (rule ? `the rule from ${rule.from} to ${rule.to}` : 'the hub')
  throw new InputError(
    `Rules for ${hub.id} conflict in the week of ${week}: ` +
      `${dates(rules.find((rule) => rule.min_modules === least))} asks for at least ${least} modules, and ` +
      `${dates(rules.find((rule) => rule.max_modules === most))} allows at most ${most}. Change one of them.`,
  )
}

/** Under `no_removals_until`, a hub keeps what it had when the window began, as far as its maximum allows. */
export function withoutRemovals({ least, most }: StockLimits, start: Int32Array): StockLimits {
  return { least: least.map((modules, hub) => Math.max(modules, Math.min(start[hub], most[hub]))), most }
}
