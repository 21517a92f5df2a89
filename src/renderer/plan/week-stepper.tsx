import { ChevronLeft, ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PlanWeek } from '../../model/plan'
import { IconButton, SelectField, t } from '../ui'
import { weekTitle } from './wording'

interface WeekStepperProps {
  readonly weeks: readonly PlanWeek[]
  readonly index: number
  readonly onChange: (index: number) => void
}

export function WeekStepper({ weeks, index, onChange }: WeekStepperProps): ReactNode {
  const options = weeks.map(({ week }, at) => ({ value: `${at}`, label: weekTitle(week) }))
  if (weeks.length === 1) return <h2>{options[0].label}</h2>
  // Not `disabled`, which would drop the keyboard's focus at either end.
  const stepTo = (at: number): object => (weeks[at] ? { onClick: () => onChange(at) } : { 'aria-disabled': true })
  return (
    <div className="week-stepper">
      <IconButton label={t('plan-ui.previous-week')} icon={ChevronLeft} {...stepTo(index - 1)} />
      <SelectField
        label={t('plan-ui.week-shown')}
        labelPlace="hidden"
        value={`${index}`}
        options={options}
        onChange={(at) => onChange(Number(at))}
      />
      <IconButton label={t('plan-ui.next-week')} icon={ChevronRight} {...stepTo(index + 1)} />
      <span className="muted small figures">
        {t('plan-ui.week-number', { number: index + 1, count: weeks.length })}
      </span>
    </div>
  )
}
