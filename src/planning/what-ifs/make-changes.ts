/** Turns a network's tables into those of a what-if. Planning it and adopting it both start here, so they agree. */
import type { Week } from '../../model/calendar'
import { msg } from '../../model/message'
import { completeNetwork } from '../../model/network'
import { InputError } from '../../model/problems'
import type { NetworkTables } from '../../model/tables'
import { Draft } from './draft'
import type { Shift } from '../../model/shifts'
import type { Change, WhatIf, ChangeOutcome } from '../../model/what-if'

export interface ChangedNetwork {
  /** With the changes that could be made. New hubs come last. */
  readonly tables: NetworkTables
  /** One for each change. */
  readonly outcomes: readonly ChangeOutcome[]
}

/** `tables` have their stock. `network` is the same, completed, for a caller that already has it. */
export function makeChanges(
  tables: NetworkTables,
  whatIf: WhatIf,
  firstWeek: Week,
  network = completeNetwork(tables),
): ChangedNetwork {
  const draft = new Draft(tables, network, whatIf, firstWeek)
  const outcomes: ChangeOutcome[] = []
  // New hubs first, so that any other change may name them.
  const isLater = ({ kind }: Change): number => Number(kind !== 'new_hub')
  for (const [index, change] of [...whatIf.changes.entries()].sort(([, a], [, b]) => isLater(a) - isLater(b))) {
    try {
      const text = draft.make(change)
      const hasFlows = change.kind === 'close_hub' || change.kind === 'new_hub'
      outcomes[index] = {
        text,
        isMade: true,
        flows: hasFlows ? flowsOf(draft.tables.settings.demand_shifts!.at(-1)!) : undefined,
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      outcomes[index] = { text: error.text, isMade: false }
    }
  }
  return { tables: draft.tables, outcomes }
}

function flowsOf(shift: Shift): ChangeOutcome['flows'] {
  if (shift.kind === 'take') return shift.shares.map(({ hub_id }) => ({ from: hub_id, to: shift.hub_id }))
  return shift.kind === 'hand_over' ? shift.shares.map(({ hub_id }) => ({ from: shift.hub_id, to: hub_id })) : []
}

/** Refuses a what-if with any change that cannot be made. `source` is its file or its name. */
export function requireMade({ outcomes }: ChangedNetwork, source: string): void {
  const problems = outcomes.flatMap(({ text, isMade }, index) =>
    isMade
      ? []
      : {
          severity: 'error' as const,
          file: source,
          message: msg('change.cannot-be-made', { number: index + 1, why: text }),
        },
  )
  if (problems.length > 0) throw new InputError(problems)
}
