import type { Week } from '../model/calendar'
import { freezeAfter, isFrozen } from '../model/crew-calendar'
import { MAX_MODULES } from '../model/settings'
import { isFittedEarly, isOpenIn, type Hub, type Network } from '../model/network'
import { rulesByHub } from '../model/rules'
import type { RuleRow } from '../model/tables'
import { conflictError } from './conflicts/conflict-error'
import { findClash } from './conflicts/find-conflict'
import { isShut, type Window, type WindowWeek } from './window'

export type StockLimits = Pick<WindowWeek, 'least' | 'most' | 'shut'>

/**
 * The hubs' own limits under the week's rules. Throws where two rules cannot both hold. In a frozen week only rules bind,
 * so a hub that closes then is emptied afterwards, and one that opens then may be fitted in the week before the freeze.
 */
export function stockLimits(network: Network, week: Week): StockLimits {
  const rulesOf = rulesByHub(network.rules, week)
  const usual = network.hubs.map((hub) => (isOpenIn(hub, week) ? ruled(hub, rulesOf.get(hub.id) ?? []) : [0, 0]))
  const [frozen, coming] = [isFrozen(network.settings, week), freezeAfter(network.settings, week)]
  const limits = network.hubs.map((hub, at) => {
    const rules = isOpenIn(hub, week) ? (rulesOf.get(hub.id) ?? []) : []
    if (frozen) return ruled({ min_modules: 0, max_modules: MAX_MODULES }, rules)
    return isFittedEarly(hub, week, coming) ? [0, hub.max_modules] : usual[at]
  })
  const clash = network.hubs.find((_, hub) => limits[hub][0] > limits[hub][1])
  if (clash) throw conflictError(network, findClash(network, clash, week)!)
  const shut = frozen || coming.length > 0 ? Uint8Array.from(usual, ([, most]) => Number(most === 0)) : undefined
  return { least: Int32Array.from(limits, ([least]) => least), most: Int32Array.from(limits, ([, most]) => most), shut }
}

/** A rule's limit replaces the hub's own, and overrides the hub's opposite limit where they cross. */
function ruled(hub: Pick<Hub, 'min_modules' | 'max_modules'>, rules: readonly RuleRow[]): [number, number] {
  const minimums = rules.flatMap((rule) => rule.min_modules ?? [])
  const maximums = rules.flatMap((rule) => rule.max_modules ?? [])
  const least = minimums.length > 0 ? Math.max(...minimums) : Math.min(hub.min_modules, ...maximums)
  const most = maximums.length > 0 ? Math.min(...maximums) : Math.max(hub.max_modules, ...minimums)
  return [least, most]
}

/** Under `no_removals_until`, a hub keeps what it had when the window began, as far as its maximum allows. */
export function withoutRemovals({ least, most, shut }: StockLimits, start: Int32Array): StockLimits {
  return { least: least.map((modules, hub) => Math.max(modules, Math.min(start[hub], most[hub]))), most, shut }
}

export function tighterOf(a: StockLimits, b: StockLimits): Omit<StockLimits, 'shut'> {
  return {
    least: a.least.map((modules, hub) => Math.max(modules, b.least[hub])),
    most: a.most.map((modules, hub) => Math.min(modules, b.most[hub])),
  }
}

/** A frozen week has no stocks but those of the week before. Saying so in its limits spares the solver their search. */
export function withFreezesNarrowed(window: Window): Window {
  if (!window.weeks.some(({ moveCap }) => moveCap === 0)) return window
  const atHubs = window.start.subarray(0, window.weeks[0].most.length)
  let before: StockLimits = { least: atHubs, most: atHubs }
  const weeks = window.weeks.map((week) => {
    const shut = Uint8Array.from(week.most, (_, hub) => Number(isShut(week, hub)))
    const tighter = { ...week, ...tighterOf(week, before), shut }
    const isNarrowed = week.moveCap === 0 && tighter.least.every((modules, hub) => modules <= tighter.most[hub])
    return (before = isNarrowed ? tighter : week) as WindowWeek
  })
  return { ...window, weeks }
}
