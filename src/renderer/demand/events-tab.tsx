import { CalendarDays, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { localToday } from '../../model/calendar'
import type { EventRow } from '../../model/tables'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { Button, Card, EmptyState, formatDate, Loaded, Notice, toast } from '../ui'
import { EventCalendar } from './event-calendar'
import { EventDialog } from './event-dialog'
import { datesOf, effectOf, placeOf } from './event-wording'
import { monthOf } from './month'

export function EventsTab({ network }: { network: NetworkDetails }): ReactNode {
  const query = useAnswer('getLists', { networkId: network.networkId, names: ['events'] })
  return <Loaded query={query}>{({ events = [] }) => <Events network={network} events={events} />}</Loaded>
}

/** An event of the list, or the day on which a new one starts. */
type Editing = { readonly event: EventRow } | { readonly day: string }

function Events({ network, events }: { network: NetworkDetails; events: readonly EventRow[] }): ReactNode {
  const { networkId, layout, nextWeek } = network
  const firstDay = nextWeek ?? localToday()
  const [month, setMonth] = useState(monthOf(firstDay))
  const [editing, setEditing] = useState<Editing>()
  const edited = editing && 'event' in editing ? editing.event : undefined
  const edit = (event: EventRow): void => setEditing({ event })

  async function save(event: EventRow): Promise<void> {
    await call('saveLists', {
      networkId,
      events: edited ? events.map((one) => (one === edited ? event : one)) : [...events, event],
    })
    setMonth(monthOf(event.from))
  }
  async function remove(event: EventRow): Promise<void> {
    await call('saveLists', { networkId, events: events.filter((one) => one !== event) })
    const restore = async (): Promise<void> => {
      const { events: now = [] } = await call('getLists', { networkId, names: ['events'] })
      await call('saveLists', { networkId, events: [...now, event] })
    }
    toast('The event was deleted.', { action: { label: 'Undo', run: restore } })
  }

  const add = (
    <Button variant="primary" icon={Plus} onClick={() => setEditing({ day: firstDay })}>
      Add event
    </Button>
  )
  return (
    <div className="events-split fill">
      <EventCalendar
        {...{ events, layout, month, nextWeek }}
        onMonth={setMonth}
        onAdd={(day) => setEditing({ day })}
        onEdit={edit}
      />
      <Card title="All events" actions={add} className="event-list">
        {network.demand === 'scenarios' && (
          <Notice>This network is planned from imported scenarios, which events do not change.</Notice>
        )}
        {events.length === 0 ? (
          <EmptyState icon={CalendarDays} title="No events yet">
            Add promotions, holidays and closures, so that the forecast expects them. Past ones help too: they explain
            days that would mislead it.
          </EmptyState>
        ) : (
          <ul>
            {events
              .toSorted((a, b) => b.from.localeCompare(a.from))
              .map((event, index) => (
                <li key={index}>
                  <button
                    type="button"
                    onClick={() => {
                      setMonth(monthOf(event.from))
                      edit(event)
                    }}
                  >
                    <strong className="truncate">{event.note || 'Event'}</strong>
                    <strong className="figures">{effectOf(event)}</strong>
                    <span className="muted small">
                      {datesOf(event)} · {placeOf(event, layout)}
                      {event.by ? ` · by ${event.by}${event.date ? ',' : ''}` : event.date && ' · entered'}
                      {event.date && ` ${formatDate(event.date)}`}
                    </span>
                  </button>
                </li>
              ))}
          </ul>
        )}
      </Card>
      {editing && (
        <EventDialog
          layout={layout}
          event={'event' in editing ? editing.event : { from: editing.day }}
          onSave={save}
          onDelete={edited && (() => remove(edited))}
          onClose={() => setEditing(undefined)}
        />
      )}
    </div>
  )
}
