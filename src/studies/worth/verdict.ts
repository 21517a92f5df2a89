/** A validation in words. Apart from the check itself, so that whoever runs the job need not load the solver. */
import { formatMoney } from '../../model/format'
import type { Plan, Validation } from '../../model/plan'

export function costsMoreWarning(
  { total_cost, currency }: Pick<Plan, 'total_cost' | 'currency'>,
  { cost, advice }: Validation,
): string {
  return (
    `On fresh scenarios this plan costs about ${formatMoney(cost.mean, currency)}, clearly more than the ` +
    `${formatMoney(total_cost, currency)} planned. It is fitted to its own scenarios, which a smaller gap would not ` +
    `mend. ${advice.join(' ')}`
  )
}

export function withValidation(plan: Plan, validation: Validation): Plan {
  const { warnings, assumed, starting_modules, weeks, ...figures } = plan
  const added = validation.costs_more ? [costsMoreWarning(plan, validation)] : []
  return { ...figures, validation, warnings: [...warnings, ...added], assumed, starting_modules, weeks }
}
