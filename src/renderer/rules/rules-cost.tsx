/** What the rules of the plan on screen cost together. */
import type { ReactNode } from 'react'
import { sentences } from '../../model/message'
import type { Plan } from '../../model/plan'
import { describeRulesCost } from '../../model/rules-cost'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { isCancellation, LinkButton, say, sayError, Spinner, t } from '../ui'

/** With `onMore` it is a single line, which leads to the rest. Nothing, for a plan with no rules or with hand edits. */
export function RulesCostNote({ runId, plan, onMore }: { runId: number; plan: Plan; onMore?: () => void }): ReactNode {
  const hasRules = (useAnswer('getRunRules', { runId }).data?.length ?? 0) > 0
  const { data, error, refetch } = useAnswer('getRulesCost', hasRules ? { runId } : null)
  if (!hasRules || data === null) return null
  if (data) {
    const { headline, details } = describeRulesCost(data, plan)
    if (onMore) {
      return (
        <span role="status">
          <strong>{t('rule-ui.cost-line', { headline })}</strong>{' '}
          <LinkButton onClick={onMore}>{t('rule-ui.see-the-rules')}</LinkButton>
        </span>
      )
    }
    return (
      <section className="rules-cost" aria-label={t('rule-ui.cost-section')}>
        <h3>{t('rule-ui.cost-heading', { headline })}</h3>
        <p className="muted small">{say(sentences(...details))}</p>
      </section>
    )
  }
  if (!error) {
    return (
      <span className="muted rules-pricing" role="status">
        <Spinner /> {t('rule-ui.pricing')}
      </span>
    )
  }
  // The query shows the outcome, whatever it is.
  const retry = (): void => void Promise.allSettled([call('getRulesCost', { runId, isRetry: true }), refetch()])
  return (
    <span className="muted">
      {isCancellation(error) ? t('rule-ui.not-priced') : sayError(error)}{' '}
      {error.code !== 'conflict' && <LinkButton onClick={retry}>{t('rule-ui.price')}</LinkButton>}
    </span>
  )
}
