/** Adds a check to its plan. Apart from the check itself, so that whoever runs the job need not load the solver. */
import { msg, sentences, type Message } from '../../model/message'
import type { Plan, PlanCheck, Validation } from '../../model/plan'

export function costsMoreWarning(
  { total_cost, scenarios }: Pick<Plan, 'total_cost' | 'scenarios'>,
  { cost, advice }: Validation,
): Message {
  const warning =
    total_cost > 0
      ? msg('check.costs-more', { more: cost.mean / total_cost - 1, scenarios })
      : msg('check.costs-clearly-more', { scenarios })
  return sentences(warning, msg('check.overfitted'), ...advice)
}

export function withValidation(plan: Plan, validation: PlanCheck): Plan {
  const { warnings, assumed, starting_modules, weeks, ...figures } = plan
  const added = validation.costs_more ? [costsMoreWarning(plan, validation)] : []
  return { ...figures, validation, warnings: [...warnings, ...added], assumed, starting_modules, weeks }
}
