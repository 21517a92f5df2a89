import { join } from 'node:path'
import type { SolverPaths } from '../../solver/solver'
import type { Installation } from '../jobs/protocol'

export function solverPaths({ buildFolder, highsLibrary }: Installation): SolverPaths {
  return { workerPath: join(buildFolder, 'worker.cjs'), highsLibrary }
}
