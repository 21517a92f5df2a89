import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks, weeksBetween, type Week } from '../../model/calendar'
import { DEFAULT_PLAN_OPTIONS, METHODS, type Method } from '../../model/plan'
import {
  ActionDialog,
  capitalise,
  Disclosure,
  FieldGrid,
  formatNumber,
  formatWeek,
  NumberField,
  parseNumber,
  SelectField,
} from '../ui'
import { weeksLeft, type Horizon, type PlanRequest } from './plan-options'

interface OptionsDialogProps {
  readonly network: NetworkDetails
  readonly horizon: Horizon
  readonly onPlan: (request: PlanRequest) => Promise<void>
  readonly onClose: () => void
}

const WEEKS_OFFERED_AHEAD = 13

/** As they are typed: the gap is a percentage. */
const LIMITS = {
  gap: { least: 0, most: 50, isWhole: false },
  timeLimit: { least: 0.1, most: 86_400, isWhole: false },
  threads: { least: 1, most: 256, isWhole: true },
  seed: { least: 0, most: 2 ** 32 - 1, isWhole: true },
}

type Typed = Record<keyof typeof LIMITS, string>

function errorIn(typed: Typed, name: keyof Typed): string | undefined {
  const { least, most, isWhole } = LIMITS[name]
  const value = parseNumber(typed[name])
  if (value === undefined || (value >= least && value <= most && (!isWhole || Number.isInteger(value))))
    return undefined
  return `Enter a ${isWhole ? 'whole ' : ''}number from ${least} to ${formatNumber(most)}, or leave it blank.`
}

function firstWeeks({ plannableWeeks, nextWeek }: NetworkDetails): Week[] {
  if (!plannableWeeks || !nextWeek) return []
  const { first, last } = plannableWeeks
  const count = weeksBetween(first, last ?? addWeeks(nextWeek, WEEKS_OFFERED_AHEAD)) + 1
  return Array.from({ length: count }, (_, index) => addWeeks(first, index))
}

/** The options that have a sound default. They hold for one plan, so none can linger unseen. */
export function OptionsDialog({ network, horizon, onPlan, onClose }: OptionsDialogProps): ReactNode {
  const weeks = firstWeeks(network)
  const [from, setFrom] = useState(weeks.find((week) => week === network.nextWeek) ?? weeks.at(-1))
  const [method, setMethod] = useState<Method>(DEFAULT_PLAN_OPTIONS.method)
  const [typed, setTyped] = useState<Typed>({ gap: '', timeLimit: '', threads: '', seed: '' })
  const [isTried, setTried] = useState(false)
  const field = (name: keyof Typed): { value: string; error?: string; onChange: (text: string) => void } => ({
    value: typed[name],
    error: isTried ? errorIn(typed, name) : undefined,
    onChange: (text) => setTyped({ ...typed, [name]: text }),
  })

  async function plan(): Promise<void | false> {
    setTried(true)
    if (Object.keys(LIMITS).some((name) => errorIn(typed, name as keyof Typed))) return false
    const percent = parseNumber(typed.gap)
    await onPlan({
      from,
      method,
      weeks: Math.min(horizon.weeks, weeksLeft(network, from ?? null)),
      lookahead: horizon.lookahead,
      gap: percent === undefined ? undefined : percent / 100,
      timeLimitSeconds: parseNumber(typed.timeLimit),
      threads: parseNumber(typed.threads),
      seed: parseNumber(typed.seed),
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
        <SelectField
          label="First week"
          value={from ?? ''}
          options={weeks.map((week) => ({ value: week, label: capitalise(formatWeek(week)) }))}
          onChange={setFrom}
        />
      </FieldGrid>
      <FieldGrid>
        <NumberField
          {...field('gap')}
          label="Good enough within"
          unit="%"
          placeholder={`${100 * DEFAULT_PLAN_OPTIONS.gap}`}
          help="Of the best possible plan. More is quicker."
        />
        <NumberField
          {...field('timeLimit')}
          label="Time for each week"
          unit="seconds"
          placeholder="No limit"
          help="Then the best plan so far is kept."
        />
      </FieldGrid>
      <Disclosure
        summary="Solver"
        isOpen={isTried && (errorIn(typed, 'seed') ?? errorIn(typed, 'threads')) !== undefined}
      >
        <FieldGrid>
          <SelectField
            label="Method"
            value={method}
            options={METHODS.map((value) => ({ value, label: value }))}
            onChange={setMethod}
          />
          <NumberField {...field('threads')} label="Threads" placeholder="One for each processor" />
          <NumberField
            {...field('seed')}
            label="Seed"
            placeholder={`${DEFAULT_PLAN_OPTIONS.seed}`}
            help="Another seed draws other scenarios."
          />
        </FieldGrid>
      </Disclosure>
    </ActionDialog>
  )
}
