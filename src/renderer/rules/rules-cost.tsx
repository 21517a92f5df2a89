/** What the rules of the plan on screen cost together. */
import type { ReactNode } from 'react'
import type { Plan } from '../../model/plan'
import { describeRulesCost } from '../../model/rules-cost'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { isCancellation, LinkButton, Spinner } from '../ui'

/** With `onMore` it is a single line, which leads to the rest. Nothing, for a plan with no rules or with hand edits. */
export function RulesCost({ runId, plan, onMore }: { runId: number; plan: Plan; onMore?: () => void }): ReactNode {
  const hasRules = (useAnswer('getRunRules', { runId }).data?.length ?? 0) > 0
  const { data, error, refetch } = useAnswer('getRulesCost', hasRules ? { runId } : null)
  if (!hasRules || data === null) return null
  if (data) {
    const { headline, details } = describeRulesCost(data, plan)
    if (onMore) {
      return (
        <span role="status">
          <strong>The rules {headline}.</strong> <LinkButton onClick={onMore}>See the rules</LinkButton>
        </span>
      )
    }
    return (
      <section className="rules-cost" aria-label="What the rules cost">
        <h3>This plan’s rules {headline}</h3>
        <p className="muted small">{details.join(' ')}</p>
      </section>
    )
  }
  if (!error) {
    return (
      <span className="muted rules-pricing" role="status">
        <Spinner /> Planning without the rules, to find what they cost…
      </span>
    )
  }
  // The query shows the outcome, whatever it is.
  const retry = (): void => void Promise.allSettled([call('getRulesCost', { runId, isRetry: true }), refetch()])
  return (
    <span className="muted">
      {isCancellation(error) ? 'What the rules cost was not worked out.' : error.message}{' '}
      {error.code !== 'conflict' && <LinkButton onClick={retry}>Work it out</LinkButton>}
    </span>
  )
}
