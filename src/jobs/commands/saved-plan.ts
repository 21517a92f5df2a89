/** Reads a `plan.json` back, for the commands that carry on from one. */
import { readHandover } from '../../import/cases/case-source'
import { readPlanFile, readRealPlanFile } from '../../import/plan-file'
import type { CarriedOptions } from '../../model/handover'
import type { Plan, PlanOptions } from '../../model/plan'
import { parseSettings, type GivenSettings } from '../../model/settings'
import type { CaseFolder } from '../cases/load-case'

export async function readPlan(path: string): Promise<Plan> {
  return (await readPlanFile(path)).plan
}

/** Those that an exported case was planned with. Its cap is taken up with its plan, by `follows`. */
export async function readCarriedOptions(casePath: string): Promise<Partial<Omit<CarriedOptions, 'mostMoved'>>> {
  const { mostMoved: _cap, ...options } = (await readHandover(casePath))?.options ?? {}
  return options
}

/**
 * A plan with its case, under the settings and rules that it was made with, which flags may have added to the case's
 * own. A rule that the case has too is taken once. What the plan neither sets nor derives had the paper's value.
 */
export async function readPlanWithCase(
  planPath: string,
  casePath: string,
  overrides?: GivenSettings,
): Promise<{ plan: Plan; source: CaseFolder; recorded?: PlanOptions }> {
  const { plan, input } = await readRealPlanFile(planPath)
  const { derived = {}, ...given } = input?.settings ?? {}
  const settings = { ...parseSettings(given, planPath), ...overrides }
  const rules = input?.rules.map((row) => ({ kind: 'hub' as const, ...row }))
  return { plan, source: { kind: 'folder', path: casePath, settings, derived, rules }, recorded: input?.options }
}
