import { CalendarOff, CalendarPlus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks, dateOf, dayOf, type Week } from '../../model/calendar'
import { occurrencesIn, overlaps } from '../../model/yearly-events'
import { useAnswer } from '../api/queries'
import { EventDialog, type EventSubject } from '../demand/event-dialog'
import { describeEffect, describePlace } from '../demand/event-wording'
import { RuleDialog, type RuleSubject } from '../rules/rule-dialog'
import { Button, Card, t } from '../ui'

/** The freezes and events of the season's weeks, each of which opens its form. */
export function SeasonEntries({
  network,
  from,
  weeks,
}: {
  network: NetworkDetails
  from: Week
  weeks: number
}): ReactNode {
  const { networkId, layout, given } = network
  const { events = [] } = useAnswer('getLists', { networkId, names: ['events'] }).data ?? {}
  const [rule, setRule] = useState<RuleSubject>()
  const [event, setEvent] = useState<{ subject: EventSubject; isSaved?: boolean }>()
  const span = { from, to: dateOf(dayOf(addWeeks(from, weeks)) - 1) }
  const entries = [
    ...(given.settings.crew_calendar ?? [])
      .filter((entry) => overlaps(entry, span))
      .map((entry) => ({
        from: entry.from,
        to: entry.to,
        text: t('season.ui.calendar-entry', {
          isFreeze: entry.max_moved_per_week === 0,
        }),
        open: () => setRule({ kind: 'calendar', ...entry }),
      })),
    ...occurrencesIn(events, span).map(({ from: first, to, row }) => ({
      from: first,
      to,
      text: t('season.ui.event-entry', {
        name: row.note || describePlace(row, layout),
        effect: describeEffect(row),
      }),
      open: () => setEvent({ subject: row, isSaved: true }),
    })),
  ].sort((a, b) => a.from.localeCompare(b.from))
  return (
    <Card title={t('season.ui.entered')} className="event-list">
      <div className="stack">
        <Button icon={CalendarOff} onClick={() => setRule({ effect: 'calendar' })}>
          {t('season.ui.add-freeze')}
        </Button>
        <Button icon={CalendarPlus} onClick={() => setEvent({ subject: { from } })}>
          {t('season.ui.add-event')}
        </Button>
      </div>
      <ul>
        {entries.map(({ text, open, ...dates }, at) => (
          <li key={at}>
            <button type="button" onClick={open}>
              <strong>{text}</strong> <span className="muted small">{t('season.ui.dates', dates)}</span>
            </button>
          </li>
        ))}
      </ul>
      {rule && <RuleDialog network={network} subject={rule} onClose={() => setRule(undefined)} />}
      {event && <EventDialog network={network} {...event} onClose={() => setEvent(undefined)} />}
    </Card>
  )
}
