import type { Request } from '../../api/contract'
import type { NetworkSummary } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { weeksBetween, type Week } from '../../model/calendar'

export type PlanChoices = Omit<Request<'startPlan'>, 'networkId'>

export interface HorizonChoice {
  readonly weeks: number
  readonly lookahead: number
}

/** A month shows where things are heading, though only its first week need be approved. */
export const USUAL_HORIZON: HorizonChoice = { weeks: 4, lookahead: 1 }

/** A forecast goes on for ever, but imported scenarios end. */
export function weeksLeft({ plannableWeeks }: NetworkSummary, from: Week | null): number {
  return plannableWeeks?.last && from ? Math.max(1, weeksBetween(from, plannableWeeks.last) + 1) : Infinity
}

/** A plan for the same week as the run on screen stays near it, and keeps its hand edits while their stock is there. */
export function nearRunOptions(
  run: RunSummary | undefined,
  from: Week | null,
): Pick<PlanChoices, 'near' | 'keepEdits'> {
  if (!run || run.options.from !== from || run.approvedWeeks.length > 0) return {}
  return { near: run.runId, keepEdits: run.edited !== null && !run.stale?.stock }
}
