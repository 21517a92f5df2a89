/** Rules and limits that cannot all hold. */
import { sum } from 'd3-array'
import type { Week } from './calendar'
import { msg, someOf, type Message } from './message'
import { describeRule, type Rule } from './rules'

/** What a hub's own row asks for. `held` is a stock that is kept from a plan edited by hand. */
export type LimitKind = 'minimum' | 'maximum' | 'closed' | 'held'

/** Anything that narrows the choice of a plan. */
export type Constraint =
  | Rule
  | { readonly kind: 'fleet'; readonly modules: number }
  /** Of one hub, or of all that have such a limit where too many take part to name them. */
  | { readonly kind: LimitKind; readonly hubs: readonly { readonly id: string; readonly modules: number }[] }

export interface Conflict {
  /** They cannot all hold, and without any one of them the others can. */
  readonly constraints: readonly Constraint[]
  /** The first week that cannot be planned. */
  readonly week: Week
  /** The least cap on moves with which every rule can hold, where the cap takes part and raising it is enough. */
  readonly enoughMoves?: number
  /** What all the minimums of that week add up to, where the fleet is too small for them. */
  readonly neededModules?: number
  /** Where only the plan's earlier weeks are to blame: the look-ahead with which its first week sees this one. */
  readonly enoughLookahead?: number
}

export function isRule(constraint: Constraint): constraint is Rule {
  return ['hub', 'cap', 'no-removals', 'calendar'].includes(constraint.kind)
}

export function describeConstraint(constraint: Constraint, nameOf: (hubId: string) => string): Message {
  if (isRule(constraint)) return describeRule(constraint, nameOf)
  if (constraint.kind === 'fleet') return msg('constraint.fleet', { modules: constraint.modules })
  const { kind, hubs } = constraint
  const names = hubs.map(({ id }) => nameOf(id))
  const values = { names: someOf(names, 3), hubs: hubs.length, modules: sum(hubs, (hub) => hub.modules) }
  return msg(`constraint.${kind}`, values)
}
