import { basename, dirname } from 'node:path'
import { writeOutputs } from '../../export/write-outputs'
import type { Message } from '../../model/message'
import { DEFAULT_PLAN_OPTIONS, type PlanOptions } from '../../model/plan'
import { MAX_COLUMNS, refuseIfTooLarge, writeExtensiveForm } from '../../solver/extensive/extensive-form'
import { mpsChunks } from '../../solver/extensive/mps'
import { buildInstance, startingStock, weeksFrom, windowOf } from '../../solver/horizon'
import { laterDemandOf } from '../../solver/later-demand'
import { startSolver } from '../../solver/solver'
import { loadCase, type CaseSource } from '../cases/load-case'
import type { JobContext } from '../protocol'
import { solverPaths } from './solver-paths'

interface ExportModelRequest extends Pick<PlanOptions, 'from' | 'lookahead' | 'seed'> {
  readonly source: CaseSource
  readonly file: string
}

/** Writes the extensive form of the first window as MPS. */
export async function exportModelJob(
  request: ExportModelRequest,
  { installation }: JobContext,
): Promise<{ weeks: number; rows: number; columns: number; warnings: readonly Message[] }> {
  const weekCount = 1 + request.lookahead
  const { network, scenarios, warnings } = await loadCase(request.source, [], { ...request, weeks: weekCount })
  const weeks = weeksFrom(scenarios, request.from, 1).slice(0, weekCount)
  const instance = buildInstance(network, scenarios)
  const solver = await startSolver(instance, { method: 'tuned', threads: 1 }, solverPaths(installation))
  const control = { gap: DEFAULT_PLAN_OPTIONS.gap, deadline: Infinity, onProgress: async (): Promise<void> => {} }
  const window = windowOf(
    network,
    weeks,
    await startingStock(network, weeks[0], solver, control),
    laterDemandOf(scenarios, network.hubs.length),
  )
  solver.close()
  refuseIfTooLarge(instance, window, MAX_COLUMNS)
  const form = writeExtensiveForm(instance, window)
  await writeOutputs(dirname(request.file), { [basename(request.file)]: mpsChunks(network, window, form) })
  return { weeks: weeks.length, rows: form.model.rowCount, columns: form.model.columnCount, warnings }
}
