import { ApiError } from '../../api/errors'
import type { Plan, SolveProgress } from '../../model/plan'

export function unavailable(): never {
  throw new ApiError('unsupported', 'This is not available yet.')
}

export const runPlan: (
  launcher: unknown,
  request: unknown,
  control: { parts: unknown; signal: AbortSignal; onProgress(point: SolveProgress): void },
) => Promise<Plan> = unavailable
