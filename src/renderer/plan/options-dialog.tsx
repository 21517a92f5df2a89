import { useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { runCalls, type RunSummary } from '../../api/runs'
import { addWeeks, weeksBetween, type Week } from '../../model/calendar'
import { DEFAULT_PLAN_OPTIONS, METHODS } from '../../model/plan'
import { kinds } from '../../model/settings'
import { ActionDialog, capitalise, Checkbox, Disclosure, FieldGrid, formatWeek, useForm, type FieldSpec } from '../ui'
import { following, weeksLeft, type Horizon, type PlanRequest } from './plan-options'

interface OptionsDialogProps {
  readonly network: NetworkDetails
  readonly run?: RunSummary
  readonly horizon: Horizon
  readonly onPlan: (request: PlanRequest) => Promise<void>
  readonly onClose: () => void
}

const WEEKS_OFFERED_AHEAD = 13

const FIELDS = {
  from: { label: 'First week' },
  gapPercent: {
    label: 'Good enough within',
    unit: '%',
    placeholder: `${100 * DEFAULT_PLAN_OPTIONS.gap}`,
    help: 'Of the best plan for its scenarios. More is quicker.',
  },
  timeLimitSeconds: {
    label: 'Time for each week',
    unit: 'seconds',
    placeholder: 'No limit',
    help: 'Then the best plan so far is kept.',
  },
  method: { label: 'Method', options: METHODS.map((value) => ({ value, label: value })) },
  threads: { label: 'Threads', kind: 'number', placeholder: 'One for each processor' },
  seed: {
    label: 'Seed',
    kind: 'number',
    placeholder: `${DEFAULT_PLAN_OPTIONS.seed}`,
    help: 'Another seed draws other scenarios.',
  },
} satisfies Record<string, FieldSpec>

const { from, timeLimitSeconds, method, threads, seed } = runCalls.startPlan.request.shape
const schema = z.object({
  from,
  timeLimitSeconds,
  method,
  threads,
  seed,
  gapPercent: kinds.numberFrom(0, 50).optional(),
})

function firstWeeks({ plannableWeeks, nextWeek }: NetworkDetails): Week[] {
  if (!plannableWeeks || !nextWeek) return []
  const { first, last } = plannableWeeks
  const count = weeksBetween(first, last ?? addWeeks(nextWeek, WEEKS_OFFERED_AHEAD)) + 1
  return Array.from({ length: count }, (_, index) => addWeeks(first, index))
}

/** The options that have a sound default. They hold for one plan, so none can linger unseen. */
export function OptionsDialog({ network, run, horizon, onPlan, onClose }: OptionsDialogProps): ReactNode {
  const weeks = firstWeeks(network)
  const { field, check, texts } = useForm(FIELDS, {
    from: weeks.find((week) => week === network.nextWeek) ?? weeks.at(-1),
    method: DEFAULT_PLAN_OPTIONS.method,
  })
  const [isAfresh, setAfresh] = useState(false)
  const steady = following(run, texts.from)

  async function plan(): Promise<void | false> {
    const checked = check(schema)
    if (!checked) return false
    const { gapPercent, ...options } = checked
    await onPlan({
      ...options,
      ...(isAfresh ? {} : steady),
      weeks: Math.min(horizon.weeks, weeksLeft(network, options.from ?? null)),
      lookahead: horizon.lookahead,
      gap: gapPercent === undefined ? undefined : gapPercent / 100,
    })
  }

  return (
    <ActionDialog
      title="More options"
      description="For this plan only."
      action="Plan"
      onAction={plan}
      onClose={onClose}
    >
      <FieldGrid>
        {field('from', { options: weeks.map((week) => ({ value: week, label: capitalise(formatWeek(week)) })) })}
      </FieldGrid>
      <FieldGrid>
        {field('gapPercent')}
        {field('timeLimitSeconds')}
      </FieldGrid>
      {steady.near !== undefined && (
        <Checkbox
          label={`Start afresh: do not stay near the plan on screen${steady.keepEdits ? ', or keep its hand edits' : ''}`}
          checked={isAfresh}
          onChange={setAfresh}
        />
      )}
      <Disclosure summary="Solver">
        <FieldGrid>
          {field('method')}
          {field('threads')}
          {field('seed')}
        </FieldGrid>
      </Disclosure>
    </ActionDialog>
  )
}
