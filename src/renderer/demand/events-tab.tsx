import { CalendarDays, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { localToday } from '../../model/calendar'
import type { EventRow } from '../../model/tables'
import { nextDates } from '../../model/yearly-events'
import { useAnswer } from '../api/queries'
import { PeakOffers } from '../season/peak-offers'
import { Button, Card, EmptyState, Loaded, Notice, t } from '../ui'
import { EventCalendar } from './event-calendar'
import { EventDialog } from './event-dialog'
import { describeEffect, describeEntry, whenAndWhere } from './event-wording'
import { monthOf } from './month'

export function EventsTab({ network }: { network: NetworkDetails }): ReactNode {
  const query = useAnswer('getLists', { networkId: network.networkId, names: ['events'] })
  return (
    <>
      <PeakOffers network={network} withinWeeks={52} />
      <Loaded query={query}>{({ events = [] }) => <Events network={network} events={events} />}</Loaded>
    </>
  )
}

function Events({ network, events }: { network: NetworkDetails; events: readonly EventRow[] }): ReactNode {
  const { layout, nextWeek } = network
  const firstDay = nextWeek ?? localToday()
  const [month, setMonth] = useState(monthOf(firstDay))
  // An event of the list, or only the day on which a new one starts.
  const [editing, edit] = useState<EventRow | Pick<EventRow, 'from'>>()
  const turnTo = (event: EventRow): void => setMonth(monthOf(nextDates(event, firstDay).from))

  function show(event: EventRow): void {
    turnTo(event)
    edit(event)
  }

  const latestFirst = events.toSorted((a, b) => nextDates(b, firstDay).from.localeCompare(nextDates(a, firstDay).from))
  const add = (
    <Button variant="primary" icon={Plus} onClick={() => edit({ from: firstDay })}>
      {t('demand-ui.add-event')}
    </Button>
  )
  return (
    <div className="events-split fill">
      <EventCalendar
        {...{ events, layout, month, nextWeek }}
        onMonth={setMonth}
        onAdd={(day) => edit({ from: day })}
        onEdit={edit}
      />
      <Card title={t('demand-ui.all-events')} actions={add} className="event-list">
        {network.demand === 'scenarios' && <Notice>{t('demand-ui.events-ignored')}</Notice>}
        {events.length === 0 ? (
          <EmptyState icon={CalendarDays} title={t('demand-ui.no-events-yet')}>
            {t('demand-ui.no-events-help')}
          </EmptyState>
        ) : (
          <ul>
            {latestFirst.map((event, index) => (
              <li key={index}>
                <button type="button" onClick={() => show(event)}>
                  <strong className="truncate">{event.note || t('demand-ui.event')}</strong>
                  <strong className="figures">{describeEffect(event)}</strong>
                  <span className="muted small">
                    {[whenAndWhere({ ...event, ...nextDates(event, firstDay) }, layout), describeEntry(event)]
                      .filter(Boolean)
                      .join(' · ')}
                  </span>
                </button>
              </li>
            ))}
          </ul>
        )}
      </Card>
      {editing && (
        <EventDialog
          network={network}
          subject={editing}
          isSaved={'factor' in editing}
          onSaved={turnTo}
          onClose={() => edit(undefined)}
        />
      )}
    </div>
  )
}
