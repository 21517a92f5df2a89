import { range } from 'd3-array'
import { useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { Layout } from '../../api/networks'
import { accepts } from '../../model/accepts'
import { msg } from '../../model/message'
import { rosterRowSchema, type RosterRow } from '../../model/tables'
import { ActionDialog, Checkbox, t, useForm, weekdayNames, type Choice } from '../ui'
import { siteChoices } from './site-choices'

export function formatHour(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`
}

const shiftSchema = rosterRowSchema
  .pick({ place: true, staff: true })
  .extend({ from: z.coerce.number(), to: z.coerce.number() })
  .refine(({ from, to }) => from < to, { path: ['to'], ...accepts(msg('data.shift.accepts-end')) })

/** Sets the staff of a place for some days and hours at once. `row` is the one being edited, which is replaced. */
export function RosterDialog(props: {
  layout: Layout
  roster: readonly RosterRow[]
  row?: RosterRow
  onSave: (roster: RosterRow[]) => Promise<void>
  onClose: () => void
}): ReactNode {
  const { layout, roster, row, onSave, onClose } = props
  const period = layout.settings.period_hours
  const starts = range(0, 24, period)
  const hourChoice = (hour: number): Choice<string> => ({ value: String(hour), label: formatHour(hour) })
  const places = [
    ...siteChoices(layout.hubs).map(({ value, label }) => ({ value, label: t('data.shift.couriers', { hub: label }) })),
    ...layout.cells.map(({ id }) => ({ value: id, label: t('data.shift.riders', { cell: id }) })),
  ]
  const from = period * Math.floor((row?.hour ?? 8) / period)
  const form = useForm(
    {
      place: { label: t('data.roster.who'), options: places },
      from: { label: t('data.shift.from'), options: starts.map(hourChoice) },
      to: { label: t('data.shift.until'), options: starts.map((hour) => hourChoice(hour + period)) },
      staff: { label: t('data.shift.on-duty'), unit: t('data.roster.people') },
    },
    { place: places[0].value, staff: 1, ...row, from, to: row ? from + period : period * Math.ceil(18 / period) },
  )
  const [days, setDays] = useState(row ? [row.weekday] : [1, 2, 3, 4, 5])

  async function save(): Promise<unknown> {
    const shift = form.check(shiftSchema)
    if (!shift) return false
    const { place, staff } = shift
    const hours = starts.filter((hour) => hour >= shift.from && hour < shift.to)
    const isReplaced = (other: RosterRow): boolean =>
      other === row || (other.place === place && days.includes(other.weekday) && hours.includes(other.hour))
    const added = days.toSorted().flatMap((weekday) => hours.map((hour) => ({ place, weekday, hour, staff })))
    return onSave([...roster.filter((other) => !isReplaced(other)), ...added])
  }

  const title = t('data.shift.title', { isNew: !row })
  return (
    <ActionDialog title={title} action={t('ui.save')} isDisabled={days.length === 0} onAction={save} onClose={onClose}>
      {form.field('place')}
      <div className="row weekdays" role="group" aria-label={t('data.shift.days')}>
        {weekdayNames('short').map((name, index) => (
          <Checkbox
            key={name}
            label={name}
            checked={days.includes(index + 1)}
            onChange={(isOn) => setDays(isOn ? [...days, index + 1] : days.filter((day) => day !== index + 1))}
          />
        ))}
      </div>
      {period < 24 && form.pair('from', 'to')}
      {form.field('staff')}
    </ActionDialog>
  )
}
