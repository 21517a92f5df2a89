import { CircleCheck } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Plan, PlanWeek, Saving } from '../../model/plan'
import { navigate } from '../shell/navigation'
import { Button, capitalise, counted, formatDayAndMonth, formatMoney, formatShare, Stat, Stats } from '../ui'
import { describeCostChange, describeGap, describeMoves, describeRiskChange, describeSaving } from './wording'

interface PlanSummaryProps {
  readonly run: Run
  readonly plan: Plan
  readonly week: PlanWeek
  /** The plan as it was before edits that are not saved. */
  readonly before?: Plan
  /** In the place of approval. */
  readonly action?: ReactNode
}

/** The whole plan in four figures, and the way on to its work orders. */
export function PlanSummary({ run, plan, week, before, action }: PlanSummaryProps): ReactNode {
  const gap = Math.max(...plan.weeks.map(({ window }) => window.gap))
  const isApproved = run.approvedWeeks.includes(week.week)
  const isNext = plan.weeks.find((one) => !run.approvedWeeks.includes(one.week)) === week && run.stale === null
  const against = (label: string, saving: Saving): ReactNode => {
    const { headline, detail } = describeSaving(saving, plan.currency)
    return <Stat label={label} value={headline} note={detail} />
  }
  return (
    <section className="card plan-summary" aria-label="Summary">
      <Stats>
        <Stat
          label={`Expected cost, ${counted(plan.weeks.length, 'week')}`}
          value={formatMoney(plan.total_cost, plan.currency)}
          note={before ? describeCostChange(plan, before) : capitalise(describeGap(gap, run.edited !== null))}
        />
        {against('Against moving nothing', plan.savings.no_moves)}
        {against('Against sizing for the peak', plan.savings.static)}
        <Stat
          label="Overflow risk"
          value={formatShare(plan.overflow_risk, before && 2)}
          note={before ? describeRiskChange(plan, before) : 'of days at hubs'}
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
