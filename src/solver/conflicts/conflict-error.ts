/** A conflict in the words of a case's files. The screens word the same conflict for themselves. */
import { describeConstraint, isRule, type Conflict, type Constraint } from '../../model/conflict'
import type { Network } from '../../model/network'
import { listOf, msg, someOf, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import { NO_END, NO_START } from '../../model/rules'
import { withSignature } from '../../model/signature'
import type { RuleRow } from '../../model/tables'
import { withoutRequirements, type FoundConflict } from './find-conflict'

const MAX_LISTED = 12

const CAUSES: Partial<Record<Constraint['kind'], Message>> = {
  hub: msg('infeasible.by-rule'),
  minimum: msg('infeasible.by-minimum'),
  'no-removals': msg('infeasible.by-no-removals'),
  held: msg('infeasible.by-edit'),
}

export function conflictError(network: Network, found: FoundConflict): InputError {
  const conflict = withoutRequirements(found)
  return new InputError([{ severity: 'error', message: explainConflict(network, found), conflict }])
}

export function conflictOf(error: unknown): Conflict | undefined {
  return error instanceof InputError ? error.problems.find(({ conflict }) => conflict)?.conflict : undefined
}

/** The same error, for a conflict that the plan's first week would have avoided by looking this far ahead. */
export function withLookahead({ text }: InputError, conflict: Conflict, enoughLookahead: number): InputError {
  const advice = msg('infeasible.look-further', { week: conflict.week, lookahead: enoughLookahead })
  const message = listOf([text, advice], 'lines')
  return new InputError([{ severity: 'error', message, conflict: { ...conflict, enoughLookahead } }])
}

function explainConflict(network: Network, found: FoundConflict): Message {
  const { constraints } = found
  const lines = constraints.slice(0, MAX_LISTED).map((constraint) => {
    const words = describeConstraint(constraint, (id) => id)
    return msg('infeasible.item', { constraint: isRule(constraint) ? withSignature(words, constraint) : words })
  })
  const more = constraints.length > MAX_LISTED && msg('infeasible.more', { count: constraints.length - MAX_LISTED })
  return listOf([summaryOf(network, found), msg('infeasible.intro'), ...lines, more], 'lines')
}

function nameByDays({ from, to }: RuleRow): Message {
  if (from <= NO_START) return to >= NO_END ? msg('infeasible.rule-always') : msg('infeasible.rule-until', { to })
  return to >= NO_END ? msg('infeasible.rule-from', { from }) : msg('infeasible.rule-between', { from, to })
}

export function summaryOf({ hubs }: Network, found: FoundConflict): Message {
  const { constraints, requirements, week, enoughMoves } = found
  const cap = constraints.find((constraint) => constraint.kind === 'cap')
  const fleet = constraints.find((constraint) => constraint.kind === 'fleet')
  if (cap || constraints.some(({ kind }) => kind === 'calendar')) {
    const named = requirements.flatMap(({ constraint, bounds }) => (constraint.kind === 'no-removals' ? [] : bounds))
    const ids = [...new Set(named.map(({ hub }) => hubs[hub].id))]
    if (!cap) return msg('infeasible.calendar', { hubs: someOf(ids), week })
    return msg('infeasible.cap', { cap: cap.modules, hubs: someOf(ids), week, enough: enoughMoves })
  }
  if (fleet) {
    const minimums = requirements
      .flatMap(({ constraint, bounds }) =>
        bounds.map(({ hub, least }) => ({ hub, modules: least.at(-1)!, kind: constraint.kind })),
      )
      .sort((a, b) => a.modules - b.modules)
    const largest = [...new Map(minimums.map((minimum) => [minimum.hub, minimum])).values()]
      .filter(({ modules }) => modules > 0)
      .sort((a, b) => b.modules - a.modules)
    const named = largest.map(({ hub, modules, kind }) =>
      msg('infeasible.minimum', { hub: hubs[hub].id, modules, source: CAUSES[kind] }),
    )
    return msg('infeasible.fleet', {
      week,
      needed: found.neededModules!,
      fleet: fleet.modules,
      minimums: someOf(named),
    })
  }

  // With neither the cap nor the fleet, one hub is asked for more than it is allowed.
  const { hub } = requirements.map(({ bounds }) => bounds).sort((a, b) => a.length - b.length)[0][0]
  const limits = requirements.map(({ constraint, bounds }) => {
    const { least, most } = bounds.find((bound) => bound.hub === hub)!
    const source =
      constraint.kind === 'hub' ? nameByDays(constraint) : (CAUSES[constraint.kind] ?? msg('infeasible.by-hub'))
    return { source, least: least.at(-1)!, most: most.at(-1)! }
  })
  const { source: asking, least } = limits.reduce((a, b) => (b.least > a.least ? b : a))
  const { source: allowing, most } = limits.reduce((a, b) => (b.most < a.most ? b : a))
  return msg('infeasible.clash', { hub: hubs[hub].id, week, asking, least, allowing, most })
}
