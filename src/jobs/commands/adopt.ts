/** `hubshift adopt`: a copy of a case, with a what-if's changes made real. */
import { range } from 'd3-array'
import { joinLogs } from '../../demand/history/join-logs'
import { shiftedWeek } from '../../demand/shift-demand'
import { refuseExistingCase, writeCase } from '../../export/cases/write-case'
import { readCase } from '../../import/cases/read-case'
import type { Week } from '../../model/calendar'
import type { Message } from '../../model/message'
import { completeNetwork } from '../../model/network'
import { describeProblem } from '../../model/problems'
import type { Scenarios } from '../../model/scenarios'
import { signedToday } from '../../model/signature'
import type { NetworkTables } from '../../model/tables'
import { readWhatIf, withWhatIf } from '../cases/what-if'

interface AdoptRequest {
  readonly casePath: string
  readonly whatIfPath: string
  readonly folder: string
  readonly from?: Week
  readonly by?: string
}

export async function adoptIntoCase(
  request: AdoptRequest,
): Promise<{ name: string; changes: readonly Message[]; warnings: readonly Message[] }> {
  const { casePath, whatIfPath, folder, from, by } = request
  await refuseExistingCase(folder)
  const whatIf = await readWhatIf(whatIfPath)
  const given = await readCase(casePath, { demand: 'both' })
  const { tables, what_if } = withWhatIf(given, { ...whatIf, ...signedToday(by ?? whatIf.by) }, from ?? given.firstWeek)
  const scenarios = given.scenarios && widened(given.scenarios, given.tables.hubs.length, tables)
  // As with a what-if's own plan, that of the copy owes nothing to the real one.
  const options = given.handover?.options && { ...given.handover.options, mostMoved: undefined }
  const handover = given.handover && { ...given.handover, options, plan: undefined, digest: undefined }
  await writeCase(folder, { tables, scenarios, history: given.history && joinLogs(given.history), handover })
  return { ...what_if, warnings: given.warnings.map(describeProblem) }
}

/** New hubs get no demand here: their shifts give them that in every plan. */
function widened(scenarios: Scenarios, hubCount: number, tables: NetworkTables): Scenarios {
  if (hubCount === tables.hubs.length) return scenarios
  const network = completeNetwork(tables)
  const [count, columns] = [scenarios.names.length, range(hubCount)]
  return { ...scenarios, weeks: scenarios.weeks.map((week) => shiftedWeek(network, [], { week, count, columns })) }
}
