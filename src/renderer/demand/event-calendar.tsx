import { ChevronLeft, ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import type { IsoDate, Week } from '../../model/calendar'
import type { EventRow } from '../../model/tables'
import { occurrencesIn } from '../../model/yearly-events'
import { IconButton, t } from '../ui'
import { describeEffect, describePlace, whenAndWhere } from './event-wording'
import { addMonths, formatMonth, monthOf, WEEKDAYS, weeksIn, type Month } from './month'

interface EventCalendarProps {
  readonly events: readonly EventRow[]
  readonly layout: Layout
  readonly month: Month
  readonly nextWeek: Week | null
  readonly onMonth: (month: Month) => void
  readonly onAdd: (day: IsoDate) => void
  readonly onEdit: (event: EventRow) => void
}

/** A month, with each event as a bar across its days. A click on a day starts an event there. */
export function EventCalendar(props: EventCalendarProps): ReactNode {
  const { month, onMonth } = props
  const step = (months: number) => (): void => onMonth(addMonths(month, months))
  return (
    <section className="card calendar" aria-label={t('demand-ui.calendar')}>
      <header className="row">
        <IconButton label={t('demand-ui.previous-month')} icon={ChevronLeft} onClick={step(-1)} />
        <h2 aria-live="polite">{formatMonth(month)}</h2>
        <IconButton label={t('demand-ui.next-month')} icon={ChevronRight} onClick={step(1)} />
        <span className="muted small push">{t('demand-ui.calendar-help')}</span>
      </header>
      <div className="calendar-weekdays muted small" aria-hidden>
        {WEEKDAYS.map((weekday) => (
          <span key={weekday}>{weekday}</span>
        ))}
      </div>
      {weeksIn(month).map((days) => (
        <CalendarWeek key={days[0]} {...props} days={days} />
      ))}
    </section>
  )
}

function CalendarWeek(props: EventCalendarProps & { days: readonly IsoDate[] }): ReactNode {
  const { events, layout, month, nextWeek, days, onAdd, onEdit } = props
  const touching = occurrencesIn(events, { from: days[0], to: days[6] })
  return (
    <div className="calendar-week">
      <div className="calendar-days">
        {days.map((day) => (
          // Days are left out of the tab order: from the keyboard, "Add event" does the same.
          <button
            key={day}
            type="button"
            tabIndex={-1}
            aria-label={t('demand-ui.add-event-on', { day })}
            data-note={day === nextWeek ? t('demand-ui.next-to-plan') : undefined}
            data-is-outside={monthOf(day) === month ? undefined : ''}
            onClick={() => onAdd(day)}
          >
            {Number(day.slice(8))}
          </button>
        ))}
      </div>
      {touching.map((event, index) => (
        <button
          key={index}
          type="button"
          className="calendar-event truncate small"
          data-is-fewer={event.factor < 1 ? '' : undefined}
          title={whenAndWhere(event, layout)}
          style={{
            gridColumnStart: days.findIndex((day) => day >= event.from) + 1,
            gridColumnEnd: days.findLastIndex((day) => day <= event.to) + 2,
          }}
          onClick={() => onEdit(event.row)}
        >
          <strong>{describeEffect(event)}</strong> {event.note || describePlace(event, layout)}
        </button>
      ))}
    </div>
  )
}
