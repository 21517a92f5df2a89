import { range } from 'd3-array'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { runCalls, type RunSummary } from '../../api/runs'
import { addWeeks, weeksBetween, type Week } from '../../model/calendar'
import { DEFAULT_PLAN_OPTIONS, METHODS } from '../../model/plan'
import { kinds } from '../../model/settings'
import { ActionDialog, Checkbox, Disclosure, FieldGrid, t, useForm, type FieldSpec } from '../ui'
import { nearRunOptions, weeksLeft, type HorizonChoice, type PlanChoices } from './plan-options'
import { weekTitle } from './wording'

interface OptionsDialogProps {
  readonly network: NetworkDetails
  readonly run?: RunSummary
  readonly horizon: HorizonChoice
  readonly onPlan: (request: PlanChoices) => Promise<void>
  readonly onClose: () => void
}

const WEEKS_OFFERED_AHEAD = 13

const FIELDS = {
  from: { label: t('plan-ui.first-week') },
  gapPercent: {
    label: t('plan-ui.gap-label'),
    unit: '%',
    placeholder: `${100 * DEFAULT_PLAN_OPTIONS.gap}`,
    help: t('plan-ui.gap-help'),
  },
  timeLimitSeconds: {
    label: t('plan-ui.time-limit'),
    unit: t('plan-ui.unit-seconds'),
    placeholder: t('plan-ui.no-limit'),
    help: t('plan-ui.time-limit-help'),
  },
  method: { label: t('plan-ui.method'), options: METHODS.map((value) => ({ value, label: value })) },
  threads: { label: t('plan-ui.threads'), kind: 'number', placeholder: t('plan-ui.threads-default') },
  seed: {
    label: t('plan-ui.seed'),
    kind: 'number',
    placeholder: `${DEFAULT_PLAN_OPTIONS.seed}`,
    help: t('plan-ui.seed-help'),
  },
} satisfies Record<string, FieldSpec>

const schema = runCalls.startPlan.request
  .pick({ from: true, timeLimitSeconds: true, method: true, threads: true, seed: true })
  .extend({ gapPercent: kinds.numberFrom(0, 50).optional() })

function firstWeeks({ plannableWeeks, nextWeek }: NetworkDetails): Week[] {
  if (!plannableWeeks || !nextWeek) return []
  const { first, last } = plannableWeeks
  const count = weeksBetween(first, last ?? addWeeks(nextWeek, WEEKS_OFFERED_AHEAD)) + 1
  return range(count).map((index) => addWeeks(first, index))
}

/** Options that are seldom changed. They apply to one plan only, so that a forgotten one cannot affect the next. */
export function OptionsDialog({ network, run, horizon, onPlan, onClose }: OptionsDialogProps): ReactNode {
  const weeks = firstWeeks(network)
  const { field, check, texts } = useForm(FIELDS, {
    from: weeks.find((week) => week === network.nextWeek) ?? weeks.at(-1),
    method: DEFAULT_PLAN_OPTIONS.method,
  })
  const [isAfresh, setAfresh] = useState(false)
  const nearRun = nearRunOptions(run, texts.from)

  async function plan(): Promise<void | false> {
    const checked = check(schema)
    if (!checked) return false
    const { gapPercent, ...options } = checked
    await onPlan({
      ...options,
      ...(isAfresh ? {} : nearRun),
      weeks: Math.min(horizon.weeks, weeksLeft(network, options.from ?? null)),
      lookahead: horizon.lookahead,
      gap: gapPercent === undefined ? undefined : gapPercent / 100,
    })
  }

  return (
    <ActionDialog
      title={t('plan-ui.more-options')}
      description={t('plan-ui.options-help')}
      action={t('plan-ui.plan')}
      onAction={plan}
      onClose={onClose}
    >
      <FieldGrid>
        {field('from', { options: weeks.map((week) => ({ value: week, label: weekTitle(week) })) })}
      </FieldGrid>
      <FieldGrid>
        {field('gapPercent')}
        {field('timeLimitSeconds')}
      </FieldGrid>
      {nearRun.near !== undefined && (
        <Checkbox
          label={t('plan-ui.start-afresh', { hasEdits: nearRun.keepEdits })}
          checked={isAfresh}
          onChange={setAfresh}
        />
      )}
      {isAfresh && nearRun.near !== undefined && run?.options.mostMoved !== undefined && (
        <p className="muted small">{t('run-basis.afresh-drops-cap', { cap: run.options.mostMoved })}</p>
      )}
      <Disclosure summary={t('plan-ui.solver')}>
        <FieldGrid>
          {field('method')}
          {field('threads')}
          {field('seed')}
        </FieldGrid>
      </Disclosure>
    </ActionDialog>
  )
}
