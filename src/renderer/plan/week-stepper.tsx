import { ChevronLeft, ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import type { PlanWeek } from '../../model/plan'
import { capitalise, formatWeek, IconButton, SelectField } from '../ui'

export function WeekStepper(props: {
  weeks: readonly PlanWeek[]
  index: number
  onChange: (index: number) => void
}): ReactNode {
  const { weeks, index, onChange } = props
  const options = weeks.map(({ week }, at) => ({ value: `${at}`, label: capitalise(formatWeek(week)) }))
  if (weeks.length === 1) return <h2>{options[0].label}</h2>
  // Not `disabled`, which would drop the keyboard's focus at either end.
  const stepTo = (at: number): object => (weeks[at] ? { onClick: () => onChange(at) } : { 'aria-disabled': true })
  return (
    <div className="week-stepper">
      <IconButton label="Previous week" icon={ChevronLeft} {...stepTo(index - 1)} />
      <SelectField
        label="Week shown"
        labelPlace="hidden"
        value={`${index}`}
        options={options}
        onChange={(at) => onChange(Number(at))}
      />
      <IconButton label="Next week" icon={ChevronRight} {...stepTo(index + 1)} />
      <span className="muted small figures">
        {index + 1} of {weeks.length}
      </span>
    </div>
  )
}
