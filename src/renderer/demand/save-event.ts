import type { EventRow } from '../../model/tables'
import { call } from '../api/client'
import { t, toast } from '../ui'

async function changeEvents(networkId: number, change: (events: readonly EventRow[]) => EventRow[]): Promise<void> {
  const { events = [] } = await call('getLists', { networkId, names: ['events'] })
  await call('saveLists', { networkId, events: change(events) })
}

function placeOf(events: readonly EventRow[], event: EventRow | undefined): number {
  return events.findIndex((one) => JSON.stringify(one) === JSON.stringify(event))
}

export function saveEvent(networkId: number, event: EventRow, replaces?: EventRow): Promise<void> {
  return changeEvents(networkId, (events) => {
    const at = placeOf(events, replaces)
    return at < 0 ? [...events, event] : events.with(at, event)
  })
}

export async function deleteEvent(networkId: number, event: EventRow): Promise<void> {
  await changeEvents(networkId, (events) => {
    const place = placeOf(events, event)
    return events.filter((_, at) => at !== place)
  })
  toast(t('demand-ui.event-deleted'), { action: { label: t('ui.undo'), run: () => saveEvent(networkId, event) } })
}
