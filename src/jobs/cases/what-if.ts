import { basename } from 'node:path'
import { weekAfter } from '../../demand/history/demand-history'
import { demandHistory } from '../../demand/history/history'
import { readJson } from '../../import/cases/json-files'
import type { Case } from '../../import/cases/read-case'
import { dayOf, type Week } from '../../model/calendar'
import { msg } from '../../model/message'
import { completeNetwork } from '../../model/network'
import { InputError } from '../../model/problems'
import type { PlanOrigin } from '../../model/recorded-input'
import type { NetworkTables } from '../../model/tables'
import { withUnopenedSites } from '../../model/unopened-sites'
import { parseWhatIf, type WhatIf } from '../../model/what-if'
import { makeChanges, requireMade } from '../../planning/what-ifs/make-changes'
import { t } from '../../text/say'

export async function readWhatIf(path: string): Promise<WhatIf> {
  return parseWhatIf(await readJson(path), basename(path))
}

/** A case's tables with every change made. Changes with no date hold from `from`, or the first week that it would plan. */
export function withWhatIf(
  { tables, scenarios, history }: Omit<Case, 'mappings'>,
  whatIf: WhatIf,
  from: Week | undefined,
): { tables: NetworkTables } & Required<Pick<PlanOrigin, 'what_if'>> {
  const listed = completeNetwork(tables)
  const past = history && !scenarios ? demandHistory(history, listed, from ? dayOf(from) : undefined) : undefined
  const real = withUnopenedSites(listed, past?.findings.unusedHubs ?? [])
  const firstWeek = from ?? scenarios?.weeks[0].week ?? (past && weekAfter(past))
  if (!firstWeek) throw new InputError(msg('case-input.no-first-week'))
  const changed = makeChanges(tables, whatIf, firstWeek, real)
  requireMade(changed, t('case-input.what-if', { name: whatIf.name }))
  return { tables: changed.tables, what_if: { name: whatIf.name, changes: changed.outcomes.map(({ text }) => text) } }
}
