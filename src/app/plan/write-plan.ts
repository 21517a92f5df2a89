import { workOrderFiles, type Paper } from '../../files/work-orders'
import { writeOutputs } from '../../files/write-outputs'
import { completeNetwork } from '../../model/network'
import type { Plan } from '../../model/plan'
import type { PlanInput } from '../../model/plan-input'
import type { NetworkTables } from '../../model/tables'
import { workOrdersOf } from '../../model/work-orders'

export interface PlanOutput {
  readonly folder: string
  readonly networkName: string
  readonly paper: Paper
  readonly buildFolder: string
  /** Goes last in `plan.json`, for `compare`. */
  readonly input?: PlanInput
}

/** Writes `plan.json` and the work orders, all or none. Returns the plan as written, with any warnings about printing. */
export async function writePlan(
  plan: Plan,
  tables: NetworkTables,
  output: PlanOutput,
): Promise<{ plan: Plan; fileNames: string[] }> {
  const { files, warnings } = await workOrderFiles(workOrdersOf(completeNetwork(tables), plan, output), output)
  const written = { ...plan, warnings: [...plan.warnings, ...warnings] }
  const outputs = { 'plan.json': `${JSON.stringify({ ...written, input: output.input }, null, 2)}\n`, ...files }
  await writeOutputs(output.folder, outputs)
  return { plan: written, fileNames: Object.keys(outputs) }
}
