import type { ReactNode } from 'react'
import type { Estimate, Plan } from '../../model/plan'
import { Facts, formatMoney, formatShare, t } from '../ui'

/** What a plan's figures were priced on, and their sampling error. Nothing, for a plan that has no check. */
export function CheckDetails({ plan }: { plan: Plan }): ReactNode {
  const { validation: check, currency } = plan
  const validation = check ?? plan.earlier_forecast
  if (!validation) return null
  const inMoney = (value: number): string => formatMoney(value, currency)
  const interval = ({ low, high }: Pick<Estimate, 'low' | 'high'>, format: (value: number) => string): string =>
    format(low) === format(high) ? format(low) : t('run-ui.interval', { low: format(low), high: format(high) })
  return (
    <section className="stack" aria-label={t('run-ui.sampling-error')}>
      <h3>{t('run-ui.confidence')}</h3>
      <p className="muted">
        {t(check ? 'run-ui.sampled-on' : 'run-ui.sampled-earlier', { count: validation.scenarios })}
      </p>
      <Facts
        facts={[
          [t('plan-ui.cost'), interval(validation.cost, inMoney)],
          // A plan that is behind until its moves repay has no saving to give a range for.
          check !== undefined && check.saving.amount > 0 && [t('run-ui.saving'), interval(check.saving, inMoney)],
          [t('plan-ui.overflow-risk'), interval(validation.overflow_risk, (risk) => formatShare(risk, 2))],
        ]}
      />
    </section>
  )
}
