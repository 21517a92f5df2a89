/** Cost against risk, or against the modules moved. The planner picks a point, and gets its plan as a new run. */
import { ChartSpline } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { Job } from '../../api/events'
import type { RunSummary } from '../../api/runs'
import { kinds, type Settings } from '../../model/settings'
import type { TradeOff, TradeOffKind } from '../../model/trade-offs'
import { call } from '../api/client'
import { useAction, useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { SaveMenu } from '../study/save-menu'
import {
  Button,
  counted,
  Dialog,
  EmptyState,
  ErrorNotice,
  formatMoney,
  Loaded,
  Notice,
  ProgressBar,
  toastError,
  useForm,
} from '../ui'
import { TradeOffView } from './trade-off-view'
import './why.css'

interface TradeOffProps {
  readonly run: RunSummary
  readonly kind: TradeOffKind
  readonly settings: Settings
  readonly onClose: () => void
}

const WORDS = {
  'risk-target': {
    title: 'Risk target',
    description:
      'Say how often hubs may overflow, and hubshift finds the price of overflow that makes a plan keep to it.',
    start: 'Find the price',
    empty: 'Enter a target and press Find the price.',
  },
  'fewer-moves': {
    title: 'Fewer moves',
    description: 'See which few moves bring most of the saving, and plan with only those.',
    start: 'Draw the chart',
    empty: 'Press Draw the chart.',
  },
}
const USUAL_TARGET = 0.02
const targetSchema = z.object({ percent: kinds.numberFrom(0, 100) })

export function TradeOffDialog(props: TradeOffProps): ReactNode {
  const { run, kind, onClose } = props
  const query = useAnswer('getTradeOff', { runId: run.runId, kind })
  if (query.data !== undefined) return <OpenDialog {...props} tradeOff={query.data} />
  return (
    query.error && (
      <Dialog title={WORDS[kind].title} onClose={onClose}>
        <Loaded query={query}>{() => null}</Loaded>
      </Dialog>
    )
  )
}

function OpenDialog({
  run,
  kind,
  settings,
  onClose,
  tradeOff,
}: TradeOffProps & { tradeOff: TradeOff | null }): ReactNode {
  const { runId } = run
  const { title, description, start, empty } = WORDS[kind]
  const target = tradeOff?.study === 'risk-target' ? tradeOff.target : USUAL_TARGET
  const form = useForm(
    { percent: { label: 'Overflow on at most', unit: '% of hub-days' } },
    { percent: Number((100 * target).toPrecision(10)) },
  )
  const [picked, setPicked] = useState<{ of: TradeOff; point: number }>()
  const point = picked?.of === tradeOff ? picked.point : (tradeOff?.suggested ?? null)
  const job = useAnswer('listJobs', {}).data?.find((one) => one.runId === runId && one.kind === kind)
  const [findPrice, chart, plan] = [
    useAction('findRiskTarget'),
    useAction('chartFewerMoves'),
    useAction('planTradeOff'),
  ]
  const work = kind === 'risk-target' ? findPrice : chart
  const isWorking = work.isPending || job !== undefined

  function begin(): void {
    if (isWorking) return
    plan.reset()
    if (kind === 'fewer-moves') return chart.mutate({ runId })
    const checked = form.check(targetSchema)
    if (checked) findPrice.mutate({ runId, target: checked.percent / 100 })
  }

  function planAtPoint(): void {
    const onSuccess = (started: { runId: number }): void => {
      onClose()
      navigate('plan', started.runId)
    }
    plan.mutate({ runId, kind, point: point! }, { onSuccess })
  }

  const starter = (
    <Button type="submit" variant={tradeOff ? 'plain' : 'primary'} disabled={isWorking}>
      {start}
    </Button>
  )
  const choice = tradeOff && point !== null && !isWorking && choiceOf(run, tradeOff, point)
  const footer = (
    <>
      {plan.error && (
        <div className="dialog-error">
          <ErrorNotice error={plan.error} />
        </div>
      )}
      {tradeOff && <SaveMenu write={(formats) => call('exportTradeOff', { runId, kind, formats })} />}
      <span className="muted small push">{choice && choice.effect}</span>
      <Button onClick={onClose}>Done</Button>
      {choice && choice.action && (
        <Button variant="primary" isBusy={plan.isPending} onClick={planAtPoint}>
          {choice.action}
        </Button>
      )}
    </>
  )
  return (
    <Dialog size="large" {...{ title, description, footer, onClose }} onSubmit={begin}>
      {kind === 'risk-target' && (
        <div className="trade-off-target">
          {form.field('percent')}
          {starter}
        </div>
      )}
      {run.stale && (
        <Notice tone="warning" title="This is for a stale plan.">
          {run.stale.message}
        </Notice>
      )}
      {run.edited && <Notice>These plans are made afresh, without the edits by hand.</Notice>}
      <ErrorNotice error={work.error} />
      {isWorking ? (
        <Progress job={job} />
      ) : tradeOff ? (
        <TradeOffView
          {...{ runId, tradeOff, settings, point }}
          onPick={(at) => setPicked({ of: tradeOff, point: at })}
        />
      ) : (
        <EmptyState icon={ChartSpline} title="No chart yet" action={kind === 'fewer-moves' && starter}>
          {empty} It makes up to nine plans, so it takes several times as long as this one did.
        </EmptyState>
      )}
    </Dialog>
  )
}

function choiceOf(run: RunSummary, tradeOff: TradeOff, point: number): { action?: string; effect: string } {
  if (tradeOff.study === 'fewer-moves') {
    const { moved } = tradeOff.points[point]
    return {
      action: moved === 0 ? 'Plan with no moves' : `Plan with ${counted(moved, 'module')} moved`,
      effect: 'Makes a new run. Your settings stay as they are.',
    }
  }
  if (run.whatIf) return { effect: 'To plan at this price, add it to the what-if as a change of costs.' }
  return {
    action: `Plan at ${formatMoney(tradeOff.points[point].price, tradeOff.currency)}`,
    effect: 'Saves this price of overflow in your settings, and makes a new run.',
  }
}

function Progress({ job }: { job?: Job }): ReactNode {
  const { progress, share } = job ?? {}
  return (
    <div className="study-progress">
      <p className="truncate figures">
        <strong role="status">
          {progress ? `Plan ${progress.done + 1} of at most ${progress.total}. ${progress.step}` : 'Getting ready…'}
        </strong>{' '}
        <span className="muted">{progress?.detail && `(${progress.detail})`}</span>
      </p>
      <Button disabled={!job} onClick={() => void call('cancelJob', { jobId: job!.jobId }).catch(toastError)}>
        Cancel
      </Button>
      <ProgressBar label="Plans made" share={share || undefined} />
      <p className="muted small">You can close this and go on working. The chart is kept with the run.</p>
    </div>
  )
}
