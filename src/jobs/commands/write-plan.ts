import { csvLine } from '../../export/csv'
import { workOrderFiles } from '../../export/work-orders'
import { writeOutputs } from '../../export/write-outputs'
import { completeNetwork } from '../../model/network'
import type { Plan, SolveProgress } from '../../model/plan'
import type { RecordedInput } from '../../model/recorded-input'
import type { NetworkTables } from '../../model/tables'
import { WORK_ORDER_FORMATS, workOrdersOf, type Paper } from '../../model/work-orders'
import { worded } from '../../text/say'

interface Trace {
  readonly readSeconds: number
  readonly steps: readonly SolveProgress[]
}

interface PlanOutput {
  readonly folder: string
  readonly networkName: string
  readonly paper: Paper
  readonly buildFolder: string
  /** Goes last in `plan.json`, for `compare`. */
  readonly input?: RecordedInput
  readonly trace?: Trace
}

/**
 * Writes `plan.json` and the work orders, all or none. A what-if has no orders, so that no crew can be handed them.
 * Returns the plan as written, with any warnings about printing.
 */
export async function writePlan(
  plan: Plan,
  tables: NetworkTables,
  output: PlanOutput,
): Promise<{ plan: Plan; fileNames: string[] }> {
  const { files, warnings } = output.input?.what_if
    ? { files: {}, warnings: [] }
    : await workOrderFiles(workOrdersOf(completeNetwork(tables), plan, output), output)
  const written = { ...plan, warnings: [...plan.warnings, ...warnings] }
  const outputs = { ...planFile(written, output), ...files, ...(output.trace && traceFile(output.trace)) }
  const leftOver = Object.fromEntries(WORK_ORDER_FORMATS.map((format) => [`work-orders.${format}`, null]))
  await writeOutputs(output.folder, output.input?.what_if ? { ...leftOver, ...outputs } : outputs)
  return { plan: written, fileNames: Object.keys(outputs) }
}

/** Writes `plan.json` again, once more is known of a plan whose work orders are out. */
export async function rewritePlan(plan: Plan, output: PlanOutput): Promise<void> {
  await writeOutputs(output.folder, planFile(plan, output))
}

function planFile(plan: Plan, { input }: PlanOutput): Record<string, string> {
  return { 'plan.json': `${JSON.stringify(worded({ ...plan, input }), null, 2)}\n` }
}

function traceFile({ readSeconds, steps }: Trace): Record<string, string> {
  const rows = steps.map(({ weekNumber, week, seconds, cost, bound }) => [
    weekNumber === 0 ? 'starting stock' : week,
    seconds,
    cost ?? undefined,
    bound,
  ])
  const lines = [['stage', 'seconds', 'cost', 'bound'], ['reading', readSeconds, undefined, undefined], ...rows]
  return { 'trace.csv': lines.map(csvLine).join('') }
}
