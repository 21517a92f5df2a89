import type { Case } from '../../import/cases/read-case'
import { weekAfter } from '../../demand/history/demand-history'
import type { Week } from '../../model/calendar'
import { demandHistory } from '../../demand/history/history'
import { completeNetwork } from '../../model/network'
import type { PlanOrigin } from '../../model/recorded-input'
import { InputError } from '../../model/problems'
import type { NetworkTables } from '../../model/tables'
import { makeChanges, requireMade } from '../../planning/what-ifs/make-changes'
import type { WhatIf } from '../../model/what-if'

/** A case's tables with every change made. Changes with no date hold from `from`, or the first week that it would plan. */
export function withWhatIf(
  { tables, scenarios, history }: Omit<Case, 'mappings'>,
  whatIf: WhatIf,
  from: Week | undefined,
): { tables: NetworkTables } & Required<Pick<PlanOrigin, 'what_if'>> {
  const real = completeNetwork(tables)
  const firstWeek = from ?? scenarios?.weeks[0].week ?? (history && weekAfter(demandHistory(history, real)))
  if (!firstWeek) throw new InputError('The case has no demand to tell its first week by. Give that with --from.')
  const changed = makeChanges(tables, whatIf, firstWeek, real)
  requireMade(changed, `The what-if "${whatIf.name}"`)
  return { tables: changed.tables, what_if: { name: whatIf.name, changes: changed.outcomes.map(({ text }) => text) } }
}
