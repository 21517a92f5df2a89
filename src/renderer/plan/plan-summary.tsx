import { CircleCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { describeGap } from '../../text/gap-text'
import { headlineOf } from '../../model/headline'
import type { Plan, PlanWeek } from '../../model/plan'
import { navigate } from '../shell/navigation'
import { Button, capitalise, counted, formatDayAndMonth, formatMoney, formatShare, Stat, Stats } from '../ui'
import { costLabel, describeCostChange, describeMoves, describeRiskChange, describeSaving } from './wording'

interface PlanSummaryProps {
  readonly run: Run
  readonly plan: Plan
  readonly week: PlanWeek
  /** The plan as it was before edits that are not saved. */
  readonly before?: Plan
  /** In the place of approval. */
  readonly action?: ReactNode
}

/** The whole plan in three figures, and the way on to its work orders. */
export function PlanSummary({ run, plan, week, before, action }: PlanSummaryProps): ReactNode {
  const headline = headlineOf(plan)
  const was = before && headlineOf(before)
  const saving = describeSaving(headline.saving, plan.currency)
  const isApproved = run.approvedWeeks.includes(week.week)
  const isNext = plan.weeks.find((one) => !run.approvedWeeks.includes(one.week)) === week && run.stale === null
  return (
    <section className="card plan-summary" aria-label="Summary">
      <Stats>
        <Stat
          label={`${costLabel(headline)}, ${counted(plan.weeks.length, 'week')}`}
          value={formatMoney(headline.cost, plan.currency)}
          note={was ? describeCostChange(headline, was, plan.currency) : capitalise(describeGap(headline))}
        />
        <Stat label="Against moving nothing" value={saving.headline} note={saving.detail} />
        <Stat
          label="Overflow risk"
          value={formatShare(headline.overflow_risk, was && 2)}
          note={was ? describeRiskChange(headline, was) : 'of days at hubs'}
        />
      </Stats>
      <div className="plan-approval">
        {action || (
          <>
            <Button
              variant={isNext && !run.whatIf ? 'primary' : 'plain'}
              disabled={run.whatIf !== null}
              icon={isApproved ? CircleCheck : undefined}
              onClick={() => navigate('work-orders', `${run.runId}:${week.week}`)}
            >
              {isApproved ? 'Approved: see orders' : 'Review and approve'}
            </Button>
            <span className="muted small figures">
              {formatDayAndMonth(week.week)}: {describeMoves(week.moves).toLowerCase()}
            </span>
          </>
        )}
      </div>
    </section>
  )
}
