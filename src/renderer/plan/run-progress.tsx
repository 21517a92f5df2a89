import { Square } from 'lucide-react'
import type { ReactNode } from 'react'
import { gapBetween, type SolveProgress } from '../../model/plan'
import { useAction, useAnswer } from '../api/queries'
import { useCommand } from '../shell/commands'
import { Button, formatWeek, ProgressBar, toastError } from '../ui'
import { ConvergenceChart, hasFigures } from './convergence-chart'
import { useConvergence } from './use-convergence'
import { describeProvenGap } from './wording'

/** A plan while it runs: how far it is, how near the best, and Stop. With no `chartHeight`, it has no chart. */
export function RunProgress({ runId, chartHeight }: { runId: number; chartHeight?: number }): ReactNode {
  const run = useAnswer('getRun', { runId }).data
  const currency = run?.layout.settings.currency ?? ''
  const points = useConvergence(runId)
  const stopRun = useAction('stopRun')
  const stop = (): void => stopRun.mutate({ runId }, { onError: toastError })
  useCommand('stop-plan', stop)

  const last = points.at(-1)
  const gap = last && last.cost !== null ? gapBetween(last.cost, last.bound) : undefined
  const thisWeek = points.filter(({ weekNumber }) => weekNumber === last?.weekNumber)
  return (
    <section className="stack" aria-label="Planning">
      <div className="row">
        <div className="fill">
          <strong role="status">{stopRun.isPending ? 'Stopping…' : describeStage(last)}</strong>
          <p className="muted figures">
            {gap === undefined ? 'No plan yet' : `So far: ${describeProvenGap(gap, run)}`}
          </p>
        </div>
        <Button icon={Square} isBusy={stopRun.isPending} onClick={stop}>
          Stop
        </Button>
      </div>
      <ProgressBar label="Weeks planned" share={last && Math.max(0, last.weekNumber - 0.5) / last.weekCount} />
      {chartHeight !== undefined && last && hasFigures(points) && (
        <ConvergenceChart points={thisWeek} currency={currency} height={chartHeight} />
      )}
      <p className="muted small">
        {points.some(({ cost, weekNumber }) => cost !== null && weekNumber > 0)
          ? 'Stop keeps the best plan found so far.'
          : 'You can leave this screen; planning goes on.'}
      </p>
    </section>
  )
}

function describeStage(last: SolveProgress | undefined): string {
  if (!last) return 'Working out demand…'
  if (last.weekNumber === 0) return 'Finding where the modules should start…'
  const place = last.weekCount > 1 ? ` (${last.weekNumber} of ${last.weekCount})` : ''
  return `Planning the ${formatWeek(last.week)}${place}`
}
