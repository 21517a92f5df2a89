/** A validation in words. Apart from the check itself, so that whoever runs the job need not load the solver. */
import { formatShare } from '../../text/format'
import type { Plan, Validation } from '../../model/plan'
import { counted } from '../../model/problems'

export function costsMoreWarning(
  { total_cost, scenarios }: Pick<Plan, 'total_cost' | 'scenarios'>,
  { cost, advice }: Validation,
): string {
  const more = total_cost > 0 ? formatShare(cost.mean / total_cost - 1, 0) : 'clearly'
  return [
    `On fresh scenarios this plan costs ${more} more than on the ${counted(scenarios, 'scenario')} that it was made ` +
      'from. It is fitted to its own, which a smaller gap would not mend.',
    ...advice,
  ].join(' ')
}

export function withValidation(plan: Plan, validation: Validation): Plan {
  const { warnings, assumed, starting_modules, weeks, ...figures } = plan
  const added = validation.costs_more ? [costsMoreWarning(plan, validation)] : []
  return { ...figures, validation, warnings: [...warnings, ...added], assumed, starting_modules, weeks }
}
