/** Hand edits, inside a job. */
import type { MoveChange } from '../../model/edits'
import { checkOf, UNCHECKED } from '../../model/headline'
import type { Plan } from '../../model/plan'
import { checkPlanFits, priceEdits } from '../../planning/edits/price-edits'
import type { Listener } from '../../planning/rolling-plan'
import { withValidation } from '../../planning/check/verdict'
import type { Desk } from '../planning-process/desk-job'
import { checkEdit } from '../plan/desk-check'
import { refuseIfUnedited } from '../../planning/edits/unedited'

export interface EditRequest {
  readonly plan: Plan
  readonly changes: readonly MoveChange[]
  /** Whether the rest is planned again around the edits. */
  readonly replans: boolean
  /** So many first weeks are approved, and stay as they are. */
  readonly settledWeeks?: number
}

type Bench = Pick<Desk, 'planner' | 'network' | 'options'>

async function withChanges(changes: readonly MoveChange[], desk: Bench & Pick<Desk, 'plan'>): Promise<Plan> {
  await checkPlanFits(desk.planner, desk.network, desk.plan)
  return priceEdits(desk.planner, desk, desk.plan, changes)
}

/** The plan with the changes made. Its headline is on the same scenarios as before, so only the changes show in it. */
export async function priceChanges(changes: readonly MoveChange[], desk: Desk): Promise<Plan> {
  const edited = await withChanges(changes, desk)
  const [before, { forecaster }] = [checkOf(desk.plan), desk]
  if (before && forecaster) return withValidation(edited, await checkEdit(edited, before, { ...desk, forecaster }))
  return forecaster ? { ...edited, warnings: [...edited.warnings, UNCHECKED] } : edited
}

/** The edited plan, to be kept. `resume` has the first weeks of its re-plan, to carry on from. */
export async function editPlan(
  request: EditRequest,
  bench: Bench,
  resume: Plan | undefined,
  listener: Listener,
): Promise<Plan> {
  const { plan, changes, replans, settledWeeks = 0 } = request
  const edited = await withChanges(changes, { ...bench, plan })
  refuseIfUnedited(edited)
  if (!replans) return edited
  const first = Math.max(
    settledWeeks,
    edited.weeks.findIndex(({ week }) => week === edited.edits![0].week),
  )
  const settled = resume ?? { ...edited, weeks: edited.weeks.slice(0, first) }
  const { planner, network, options } = bench
  return planner.plan({ network, options, near: edited, keepsEdits: true, resume: settled }, listener)
}
