import type { ReactNode } from 'react'
import { checkOf } from '../../model/headline'
import type { Estimate, Plan } from '../../model/plan'
import { counted, Facts, formatMoney, formatShare } from '../ui'

/** What a plan's figures were priced on, and their sampling error. Nothing, for a plan that has no check. */
export function CheckDetails({ plan }: { plan: Plan }): ReactNode {
  const { validation, currency } = plan
  if (!validation) return null
  const check = checkOf(plan)
  const money = (value: number): string => formatMoney(value, currency)
  const range = ({ low, high }: Pick<Estimate, 'low' | 'high'>, format: (value: number) => string): string =>
    format(low) === format(high) ? format(low) : `${format(low)} to ${format(high)}`
  const fresh = counted(validation.scenarios, 'fresh scenario')
  return (
    <section className="stack" aria-label="Sampling error">
      <h3>How sure the figures are</h3>
      <p className="muted">
        {check
          ? `They are averages over ${fresh}, which the plan has not seen.`
          : `This run is from an earlier version, so its figures are on the scenarios that it was made from. It was also priced on ${fresh}.`}{' '}
        With 95% confidence:
      </p>
      <Facts
        facts={[
          ['Cost', range(validation.cost, money)],
          // A plan that is behind until its moves repay has no saving to give a range for.
          check !== undefined && check.saving.amount > 0 && ['Saving', range(check.saving, money)],
          ['Overflow risk', range(validation.overflow_risk, (risk) => formatShare(risk, 2))],
        ]}
      />
    </section>
  )
}
