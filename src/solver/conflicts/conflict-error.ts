/** A conflict in the words of a case's files. The screens word the same conflict for themselves. */
import { describeConstraint, isRule, type Conflict, type Constraint } from '../../model/conflict'
import type { Network } from '../../model/network'
import { counted, InputError, listSome } from '../../model/problems'
import { NO_END, NO_START } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import type { RuleRow } from '../../model/tables'
import { withoutDemands, type FoundConflict } from './find-conflict'

const MAX_LISTED = 12

const CAUSES: Partial<Record<Constraint['kind'], string>> = {
  hub: 'a rule',
  minimum: 'min_modules',
  'no-removals': 'no_removals_until',
  held: 'a hand edit',
}

export function conflictError(network: Network, found: FoundConflict): InputError {
  const conflict = withoutDemands(found)
  return new InputError([{ severity: 'error', message: explainConflict(network, found), conflict }])
}

export function conflictOf(error: unknown): Conflict | undefined {
  return error instanceof InputError ? error.problems.find(({ conflict }) => conflict)?.conflict : undefined
}

/** The same error, for a conflict that the plan's first week would have avoided by looking this far ahead. */
export function withLookahead({ message }: InputError, conflict: Conflict, enoughLookahead: number): InputError {
  const advice =
    `They could all hold if the moves began sooner, but the plan's earlier weeks did not look as far as ` +
    `${conflict.week}. Plan with --lookahead ${enoughLookahead}.`
  return new InputError([
    { severity: 'error', message: `${message}\n${advice}`, conflict: { ...conflict, enoughLookahead } },
  ])
}

function explainConflict(network: Network, found: FoundConflict): string {
  const { constraints } = found
  const lines = constraints.slice(0, MAX_LISTED).map((constraint) => {
    const signature = isRule(constraint) ? describeSignature(constraint) : ''
    return `  - ${describeConstraint(constraint, (id) => id)}${signature && ` (${signature})`}`
  })
  return [
    summaryOf(network, found),
    'These cannot all hold, and without any one of them the others can:',
    ...lines,
    ...(constraints.length > MAX_LISTED ? [`  - and ${constraints.length - MAX_LISTED} more`] : []),
  ].join('\n')
}

function nameByDays({ from, to }: RuleRow): string {
  if (from <= NO_START) return to >= NO_END ? 'a rule for every week' : `the rule until ${to}`
  return `the rule from ${from} ${to >= NO_END ? 'on' : `to ${to}`}`
}

export function summaryOf({ hubs }: Network, found: FoundConflict): string {
  const { constraints, demands, week, enoughMoves } = found
  const cap = constraints.find((constraint) => constraint.kind === 'cap')
  const fleet = constraints.find((constraint) => constraint.kind === 'fleet')
  if (cap) {
    const named = demands.flatMap(({ constraint, bounds }) => (constraint.kind === 'no-removals' ? [] : bounds))
    const ids = [...new Set(named.map(({ hub }) => hubs[hub].id))]
    return (
      `max_moved_per_week is ${cap.modules}, which is too few moves to meet the limits of ${listSome(ids)} by the ` +
      `week of ${week}. ${enoughMoves === undefined ? 'Ease' : `Raise it to ${enoughMoves}, or ease`} those hubs' ` +
      'limits and rules.'
    )
  }
  if (fleet) {
    const minimums = demands
      .flatMap(({ constraint, bounds }) =>
        bounds.map(({ hub, least }) => ({ hub, modules: least.at(-1)!, cause: CAUSES[constraint.kind] })),
      )
      .sort((a, b) => a.modules - b.modules)
    const largest = [...new Map(minimums.map((minimum) => [minimum.hub, minimum])).values()]
      .filter(({ modules }) => modules > 0)
      .sort((a, b) => b.modules - a.modules)
    const named = largest.map(({ hub, modules, cause }) => `${hubs[hub].id} (${modules}, by ${cause})`)
    return (
      `In the week of ${week} the hubs' minimums add up to ${counted(found.neededModules!, 'module')}, but hubs and ` +
      `depots together hold ${fleet.modules}. Among them are ${listSome(named)}. Lower the minimums, or add modules ` +
      'to a depot.'
    )
  }

  // With neither the cap nor the fleet, one hub is asked for more than it is allowed.
  const { hub } = demands.map(({ bounds }) => bounds).sort((a, b) => a.length - b.length)[0][0]
  const limits = demands.map(({ constraint, bounds }) => {
    const { least, most } = bounds.find((bound) => bound.hub === hub)!
    const source = constraint.kind === 'hub' ? nameByDays(constraint) : (CAUSES[constraint.kind] ?? 'the hub')
    return { source, least: least.at(-1)!, most: most.at(-1)! }
  })
  const asks = limits.reduce((a, b) => (b.least > a.least ? b : a))
  const allows = limits.reduce((a, b) => (b.most < a.most ? b : a))
  return (
    `Rules for ${hubs[hub].id} conflict in the week of ${week}: ${asks.source} asks for at least ` +
    `${counted(asks.least, 'module')}, and ${allows.source} allows at most ${allows.most}. Change one of them.`
  )
}
