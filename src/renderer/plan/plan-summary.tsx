import { sum } from 'd3-array'
import { CircleCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { describeSaving, headlineOf, type Headline } from '../../model/headline'
import { money } from '../../model/message'
import type { Plan, PlanWeek } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import { crewDaysOf } from '../../model/trips'
import { describeGap } from '../../text/gap-text'
import { navigate } from '../shell/navigation'
import { Button, capitalise, formatMoney, formatShare, say, Stat, Stats, t } from '../ui'

interface PlanSummaryProps {
  readonly run: Run
  readonly plan: Plan
  readonly week: PlanWeek
  /** The plan as it was before edits that are not saved. */
  readonly before?: Plan
  /** Shown instead of the button that approves. */
  readonly action?: ReactNode
}

/** The whole plan in three figures, and the button that leads to its work orders. */
export function PlanSummary({ run, plan, week, before, action }: PlanSummaryProps): ReactNode {
  const headline = headlineOf(plan)
  const was = before && headlineOf(before)
  const saving = describeSaving(headline.saving, plan.currency)
  const isApproved = run.approvedWeeks.includes(week.week)
  const isCancelled = run.cancelledWeeks.includes(week.week)
  const isNext = plan.weeks.find((one) => !run.approvedWeeks.includes(one.week)) === week && run.stale === null
  const modules = sum(week.moves, (move) => move.modules)
  return (
    <section className="card plan-summary" aria-label={t('plan-ui.summary')}>
      <Stats>
        <Stat
          label={t('plan-ui.cost-of-weeks', { basis: headline.basis, weeks: plan.weeks.length })}
          value={formatMoney(headline.cost, plan.currency)}
          note={
            was
              ? describeCostChange(headline, was, plan.currency)
              : capitalise(say(describeGap(headline, run.options.mostMoved)))
          }
        />
        <Stat label={t('plan-ui.against-no-moves')} value={say(saving.headline)} note={say(saving.detail)} />
        <Stat
          label={t('plan-ui.overflow-risk')}
          value={formatShare(headline.overflow_risk, was && 2)}
          note={was ? describeRiskChange(headline, was) : t('plan-ui.of-days-at-hubs')}
        />
      </Stats>
      <div className="plan-approval">
        {action || (
          <>
            <Button
              variant={isNext && !run.whatIf ? 'primary' : 'plain'}
              disabled={run.whatIf !== null}
              icon={isApproved && !isCancelled ? CircleCheck : undefined}
              onClick={() => navigate('work-orders', `${run.runId}:${week.week}`)}
            >
              {isApproved ? t('plan-ui.see-orders', { isCancelled }) : t('plan-ui.review')}
            </Button>
            <span className="muted small figures">
              {week.trips
                ? t('trip-ui.days-in-week', { week: week.week, days: crewDaysOf(week.trips).length, modules })
                : t('plan-ui.moves-in-week', { week: week.week, moves: week.moves.length, modules })}
            </span>
          </>
        )}
      </div>
    </section>
  )
}

function describeCostChange({ cost }: Headline, before: Headline, currency: string): string {
  const more = cost - before.cost
  if (Math.abs(more) < HALF_A_CENT) return t('plan-ui.cost-unchanged')
  return t('plan-ui.cost-with-edits', { amount: money(Math.abs(more), currency), isMore: more > 0 })
}

function describeRiskChange({ overflow_risk }: Headline, before: Headline): string {
  const [now, was] = [overflow_risk, before.overflow_risk].map((risk) => formatShare(risk, 2))
  return t('plan-ui.risk-with-edits', { isSame: now === was, was })
}
