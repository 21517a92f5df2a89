import { withCountry } from '../../demand/countries'
import { completeNetwork } from '../../model/network'
import type { Period, PeriodRecords, PeriodReport } from '../../model/period-report'
import type { NetworkTables } from '../../model/tables'
import { loadEngine } from '../../solver/engine/load-engine'
import { periodReport } from '../../studies/report/period-report'
import { historyIn } from '../cases/load-case'
import { solverPaths } from '../plan/solver-paths'
import type { JobContext } from '../protocol'

interface ReportRequest {
  readonly tables: NetworkTables
  readonly networkName: string
  /** The part of the period that was `asked` for which the history has. */
  readonly period: Period
  readonly asked: Period
  readonly records: PeriodRecords
}

/** The history comes in `parts`. */
export async function reportJob(
  { tables, ...request }: ReportRequest,
  { installation, parts }: JobContext,
): Promise<PeriodReport> {
  const { engine } = await loadEngine(solverPaths(installation))
  const network = completeNetwork(await withCountry(tables))
  return periodReport({ ...request, network, blocks: historyIn(parts), engine })
}
