import type { Request } from '../../api/contract'
import type { NetworkSummary } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { weeksBetween, type Week } from '../../model/calendar'
import { counted, type Choice } from '../ui'

export type PlanRequest = Omit<Request<'startPlan'>, 'networkId'>

export interface Horizon {
  readonly weeks: number
  readonly lookahead: number
}

/** A month shows where things are heading, though only its first week need be approved. */
export const USUAL_HORIZON: Horizon = { weeks: 4, lookahead: 1 }

const WEEKS = [1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 26, 52]
const LOOKAHEADS = [0, 1, 2, 3, 4, 6, 8, 12]

/** A forecast goes on for ever, but imported scenarios end. */
export function weeksLeft({ plannableWeeks }: NetworkSummary, from: Week | null): number {
  return plannableWeeks?.last && from ? Math.max(1, weeksBetween(from, plannableWeeks.last) + 1) : Infinity
}

function choices(usual: readonly number[], chosen: number, most: number): Choice<string>[] {
  return [...new Set([...usual, chosen])]
    .filter((weeks) => weeks <= most)
    .sort((a, b) => a - b)
    .map((weeks) => ({ value: `${weeks}`, label: weeks === 0 ? 'None' : counted(weeks, 'week') }))
}

export const weekChoices = (chosen: number, most: number): Choice<string>[] => choices(WEEKS, chosen, most)
export const lookaheadChoices = (chosen: number): Choice<string>[] => choices(LOOKAHEADS, chosen, Infinity)

/** A plan for the same week as the run on screen stays near it, and keeps its hand edits while their stock is there. */
export function following(run: RunSummary | undefined, from: Week | null): Pick<PlanRequest, 'near' | 'keepEdits'> {
  if (!run || run.options.from !== from || run.approvedWeeks.length > 0) return {}
  return { near: run.runId, keepEdits: run.edited !== null && !run.stale?.stock }
}
