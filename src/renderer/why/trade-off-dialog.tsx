/** Cost against risk, or against the modules moved. The planner picks a point, and gets its plan as a new run. */
import { ChartSpline } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { Job } from '../../api/events'
import type { RunSummary } from '../../api/runs'
import { money } from '../../model/message'
import { inParcelPrices, withParcelPrice } from '../../model/parcel-prices'
import type { Scale } from '../../model/planner-units'
import { kinds } from '../../model/settings'
import type { TradeOff, TradeOffKind } from '../../model/trade-offs'
import { call } from '../api/client'
import { useAction, useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { SaveMenu } from '../study/save-menu'
import {
  Button,
  Dialog,
  EmptyState,
  ErrorNotice,
  Loaded,
  Notice,
  ProgressBar,
  say,
  t,
  toastError,
  useForm,
} from '../ui'
import { TradeOffView } from './trade-off-view'
import './why.css'

interface TradeOffProps {
  readonly run: RunSummary
  readonly kind: TradeOffKind
  readonly onClose: () => void
}

const USUAL_TARGET = 0.02
const targetSchema = z.object({ percent: kinds.numberFrom(0, 100) })

export function TradeOffDialog(props: TradeOffProps): ReactNode {
  const { run, kind, onClose } = props
  const query = useAnswer('getTradeOff', { runId: run.runId, kind })
  const details = useAnswer('getRun', { runId: run.runId })
  const scale = details.data?.layout.settings
  const tradeOff = useMemo(() => scale && query.data && inParcelPrices(query.data, scale), [query.data, scale])
  if (scale && tradeOff !== undefined) return <OpenDialog {...props} {...{ tradeOff, scale }} />
  if (!query.error && !details.error) return null
  return (
    <Dialog title={t(`why-ui.${kind}.title`)} onClose={onClose}>
      <Loaded<unknown> query={query.error ? query : details}>{() => null}</Loaded>
    </Dialog>
  )
}

function OpenDialog({
  run,
  kind,
  onClose,
  tradeOff,
  scale,
}: TradeOffProps & { tradeOff: TradeOff | null; scale: Scale }): ReactNode {
  const { runId } = run
  const [title, description] = [t(`why-ui.${kind}.title`), t(`why-ui.${kind}.description`)]
  const target = tradeOff?.study === 'risk-target' ? tradeOff.target : USUAL_TARGET
  const form = useForm(
    { percent: { label: t('why-ui.target'), unit: t('why-ui.percent-of-hub-days') } },
    { percent: Number((100 * target).toPrecision(10)) },
  )
  const [picked, setPicked] = useState<{ of: TradeOff; point: number }>()
  const point = picked?.of === tradeOff ? picked.point : (tradeOff?.suggested ?? null)
  const job = useAnswer('listJobs', {}).data?.find((one) => one.runId === runId && one.kind === kind)
  const findPrice = useAction('findRiskTarget')
  const chart = useAction('chartFewerMoves')
  const plan = useAction('planTradeOff')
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
      {t(`why-ui.${kind}.start`)}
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
      <Button onClick={onClose}>{t('ui.done')}</Button>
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
        <Notice tone="warning" title={t('why-ui.stale')}>
          {say(run.stale.message)}
        </Notice>
      )}
      {run.edited && <Notice>{t('why-ui.without-edits')}</Notice>}
      {kind === 'risk-target' && run.options.mostMoved !== undefined && (
        <Notice>{t('run-basis.risk-without-cap', { cap: run.options.mostMoved })}</Notice>
      )}
      <ErrorNotice error={work.error} />
      {isWorking ? (
        <Progress job={job} scale={scale} />
      ) : tradeOff ? (
        <TradeOffView {...{ runId, tradeOff, point }} onPick={(at) => setPicked({ of: tradeOff, point: at })} />
      ) : (
        <EmptyState icon={ChartSpline} title={t('why-ui.no-chart-yet')} action={kind === 'fewer-moves' && starter}>
          {t(`why-ui.${kind}.empty`)} {t('why-ui.takes-long')}
        </EmptyState>
      )}
    </Dialog>
  )
}

function choiceOf(run: RunSummary, tradeOff: TradeOff, point: number): { action?: string; effect: string } {
  if (tradeOff.study === 'fewer-moves') {
    const { moved } = tradeOff.points[point]
    return { action: t('why-ui.plan-with-moved', { moved }), effect: t('why-ui.keeps-settings') }
  }
  if (run.whatIf) return { effect: t('why-ui.price-in-what-if') }
  return {
    action: t('why-ui.plan-at-price', { price: money(tradeOff.points[point].price, tradeOff.currency) }),
    effect: t('why-ui.saves-price'),
  }
}

function Progress({ job, scale }: { job?: Job; scale: Scale }): ReactNode {
  const { progress, share } = job ?? {}
  const stage =
    progress &&
    t('why-ui.stage', { number: progress.done + 1, total: progress.total, step: withParcelPrice(progress.step, scale) })
  return (
    <div className="study-progress">
      <p className="truncate figures">
        <strong role="status">{stage || t('why-ui.getting-ready')}</strong>{' '}
        <span className="muted">{progress?.detail && `(${say(progress.detail)})`}</span>
      </p>
      <Button disabled={!job} onClick={() => void call('cancelJob', { jobId: job!.jobId }).catch(toastError)}>
        {t('ui.cancel')}
      </Button>
      <ProgressBar label={t('why-ui.plans-made')} share={share || undefined} />
      <p className="muted small">{t('why-ui.can-close')}</p>
    </div>
  )
}
