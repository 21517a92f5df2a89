/** The bounds that each rule and limit puts on the stocks over some weeks. */
import { group } from 'd3-array'
import { touchesWeek, type Week } from '../../model/calendar'
import type { Constraint, LimitKind } from '../../model/conflict'
import { calendarCapIn, capSetBy, freezeAfter, isFrozen } from '../../model/crew-calendar'
import { isFittedEarly, isOpenIn, type Network } from '../../model/network'
import { rulesOf } from '../../model/rules'
import { fleetSize, type Stock } from '../window'
import { canHold, type HubBounds } from './can-hold'

export interface WeekSpan {
  readonly weeks: readonly Week[]
  readonly start: Stock
  /** By default, the network's. */
  readonly moveCap?: number
  /** The first week is a first deployment, to which neither the cap nor "no removals" applies. */
  readonly isDeployment?: boolean
  /** Several windows will cover it, so "no removals" holds a hub only to what it is sure to have when each begins. */
  readonly isRolling?: boolean
  /** A window's limits, which are narrower than the network's where a hand edit is kept. */
  readonly limits?: readonly { readonly least: ArrayLike<number>; readonly most: ArrayLike<number> }[]
}

interface Bound extends HubBounds {
  readonly hub: number
}

/**
 * The bounds that a constraint sets, given the others: a hub's own limit sets none in weeks in which a rule replaces
 * it. So dropping one requirement never tightens another, which the search for a conflict relies on.
 */
export interface Requirement {
  readonly constraint: Constraint
  readonly bounds: readonly Bound[]
  /** By week, for an entry of the crew calendar. For the usual cap, Infinity where the calendar replaces it. */
  readonly caps?: readonly (number | undefined)[]
}

const isBinding = ({ least, most }: Bound): boolean => least.some(Boolean) || most.some(Number.isFinite)

export function requirementsOf(network: Network, span: WeekSpan): Requirement[] {
  const { hubs, settings } = network
  const { weeks, start, limits, isDeployment, isRolling, moveCap = settings.max_moved_per_week ?? Infinity } = span
  const rules = rulesOf(network)
  const ofHubs = rules.filter((rule) => rule.kind === 'hub')
  const hubRules = group(ofHubs, (rule) => rule.hub_id)
  const cap = rules.find((rule) => rule.kind === 'cap' && rule.modules === moveCap) ?? { kind: 'cap', modules: moveCap }
  const noRemovals = isDeployment ? undefined : rules.find((rule) => rule.kind === 'no-removals')
  const [none, any] = [weeks.map(() => 0), weeks.map(() => Infinity)]
  const requirements: Requirement[] = [{ constraint: { kind: 'fleet', modules: fleetSize(start) }, bounds: [] }]
  const replaced = weeks.map((week) => (calendarCapIn(settings, week) === undefined ? undefined : Infinity))
  if (moveCap < Infinity) requirements.push({ constraint: cap, bounds: [], caps: replaced })
  for (const entry of rules.filter((rule) => rule.kind === 'calendar')) {
    const caps = weeks.map((week) => capSetBy(settings, entry, week) ?? Infinity)
    if (caps.some(Number.isFinite)) requirements.push({ constraint: entry, bounds: [], caps })
  }
  const kept: Bound[] = []
  const [frozen, freezes] = [
    weeks.map((week) => isFrozen(settings, week)),
    weeks.map((week) => freezeAfter(settings, week)),
  ]

  hubs.forEach((own, hub) => {
    const isOpen = weeks.map(
      (week) => (own.opens ?? own.assumedOpens ?? own.closes ?? own.closures) === undefined || isOpenIn(own, week),
    )
    const add = (constraint: Constraint, least: readonly number[], most: readonly number[]): Bound => {
      const bound = { hub, least, most }
      if (isBinding(bound)) requirements.push({ constraint, bounds: [bound] })
      return bound
    }
    const limit = (kind: LimitKind, modules: number): Constraint => ({ kind, hubs: [{ id: own.id, modules }] })
    const ruled = (hubRules.get(own.id) ?? []).map((rule) => {
      const applies = weeks.map((week, at) => isOpen[at] && touchesWeek(week, rule.from, rule.to))
      const during = (modules: number | undefined): (number | undefined)[] =>
        applies.map((isOn) => (isOn ? modules : undefined))
      const [least, most] = [during(rule.min_modules), during(rule.max_modules)]
      add(
        rule,
        least.map((modules) => modules ?? 0),
        most.map((modules) => modules ?? Infinity),
      )
      return { least, most }
    })
    const minimums = weeks.map((_, at) => ruled.flatMap(({ least }) => least[at] ?? []))
    const maximums = weeks.map((_, at) => ruled.flatMap(({ most }) => most[at] ?? []))
    const isEarly = weeks.map((week, at) => isFittedEarly(own, week, freezes[at]))
    const ownLeast = weeks.map((_, at) =>
      isOpen[at] && !frozen[at] && minimums[at].length === 0 ? Math.min(own.min_modules, ...maximums[at]) : 0,
    )
    const ownMost = weeks.map((_, at) =>
      (isOpen[at] || isEarly[at]) && !frozen[at] && maximums[at].length === 0
        ? Math.max(own.max_modules, ...minimums[at])
        : Infinity,
    )
    const closedMost = isOpen.map((open, at) => (open || frozen[at] || isEarly[at] ? Infinity : 0))
    add(limit('minimum', own.min_modules), ownLeast, any)
    add(limit('maximum', own.max_modules), none, ownMost)
    add(limit('closed', start[hub]), none, closedMost)

    const most = weeks.map((_, at) => Math.min(ownMost[at], closedMost[at], ...maximums[at]))
    const keeps = weeks.map((week, at) =>
      week < (noRemovals?.until ?? '') ? Math.min(start[hub], ...most.slice(isRolling ? 0 : at, at + 1)) : 0,
    )
    if (keeps.some(Boolean)) kept.push({ hub, least: keeps, most: any })
    if (!limits) return
    const least = weeks.map((_, at) => Math.max(ownLeast[at], keeps[at], ...minimums[at]))
    const heldLeast = limits.map((week, at) => (week.least[hub] > least[at] ? week.least[hub] : 0))
    const heldMost = limits.map((week, at) => (week.most[hub] < most[at] ? week.most[hub] : Infinity))
    add(limit('held', heldLeast.find(Boolean) ?? heldMost.find(Number.isFinite) ?? 0), heldLeast, heldMost)
  })
  return noRemovals && kept.length > 0 ? [...requirements, { constraint: noRemovals, bounds: kept }] : requirements
}

/** Whether these requirements alone are feasible in the first `weekCount` weeks. */
export function canMeet(
  network: Network,
  span: WeekSpan,
  requirements: readonly Requirement[],
  weekCount: number,
): boolean {
  const bounds = Array<HubBounds | undefined>(network.hubs.length).fill(undefined)
  let spares = Infinity
  let caps = Array<number>(weekCount).fill(Infinity)
  for (const { constraint, bounds: own, caps: ownCaps } of requirements) {
    if (constraint.kind === 'fleet') spares = fleetSize(span.start.subarray(bounds.length))
    const usual = constraint.kind === 'cap' ? constraint.modules : Infinity
    if (ownCaps) caps = caps.map((cap, at) => Math.min(cap, ownCaps[at] ?? usual))
    for (const bound of own) {
      const other = bounds[bound.hub]
      bounds[bound.hub] = other
        ? {
            least: other.least.map((modules, at) => Math.max(modules, bound.least[at])),
            most: other.most.map((modules, at) => Math.min(modules, bound.most[at])),
          }
        : bound
    }
  }
  if (span.isDeployment) caps[0] = Infinity
  return canHold({ start: span.start, bounds, spares, caps })
}
