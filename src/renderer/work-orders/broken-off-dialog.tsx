import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { ApprovedTrip } from '../../api/orders'
import { isOpen } from '../../model/order-totals'
import { VAN } from '../../model/stock'
import { dueAt, handledAt, onBoardAfter, withHubsServed } from '../../model/trip-orders'
import { ActionDialog, Notice, SelectField, t, Table, TextField } from '../ui'
import { markWork, onBoardOf } from './trip-marks'
import { nameOfDay, workAt } from './trip-rows'

const RESTS = (['still-coming', 'cancelled'] as const).map((value) => ({
  value,
  label: t(`trip-screen.rest.${value}`),
}))

/** How far a trip came, where its modules are, and what becomes of the rest. */
export function BrokenOffDialog(props: {
  network: NetworkDetails
  trip: ApprovedTrip
  onClose: () => void
}): ReactNode {
  const { network, trip, onClose } = props
  const { number, stops, orders } = trip
  const hubStops = [...stops.keys()].slice(1, -1)
  const noteBefore = orders.find(({ note }) => note)?.note ?? ''
  const home = orders.find(({ heldAt = VAN }) => heldAt !== VAN)?.heldAt ?? stops[0].site.id
  const [atHubs, setAtHubs] = useState(new Map(hubStops.map((stop) => [stop, handledAt(orders, stop)])))
  const [rest, setRest] = useState<'still-coming' | 'cancelled'>(
    isOpen(trip.status) || trip.status === 'done' ? 'still-coming' : 'cancelled',
  )
  const [place, setPlace] = useState(onBoardOf(trip) > 0 ? VAN : home)
  const [note, setNote] = useState(noteBefore)

  // A trip that was broken off before its first hub had been loaded all the same.
  const served = withHubsServed(trip, atHubs)
  const handled = served.with(0, served[0] || dueAt(orders, 0))
  const onBoard = onBoardAfter(stops, handled)
  const leftAt = rest === 'cancelled' && place === VAN ? home : place
  const places = [
    ...network.layout.depots.map(({ id, name }) => ({ value: id, label: t('trip-screen.left.depot', { name }) })),
    ...(rest === 'cancelled' ? [] : [{ value: VAN, label: t('trip-screen.left.van') }]),
  ]
  const figure = (stop: number): ReactNode => {
    const most = Math.abs(stops[stop].loads)
    return (
      <SelectField
        label={t('trip-screen.handled-at', { site: stops[stop].site.name, time: stops[stop].arrives })}
        labelPlace="hidden"
        options={Array.from({ length: most + 1 }, (_, modules) => ({
          value: String(modules),
          label: t('trip-screen.handled', { modules, most, isAll: modules === most }),
        }))}
        value={String(atHubs.get(stop))}
        onChange={(chosen) => setAtHubs(new Map(atHubs).set(stop, Number(chosen)))}
      />
    )
  }

  function save(): Promise<void> {
    return markWork(network.networkId, trip, { handled, leftAt, rest, note: note === noteBefore ? undefined : note })
  }

  return (
    <ActionDialog
      title={t('trip-screen.how-far', { number })}
      description={nameOfDay(trip)}
      size="medium"
      action={t('ui.save')}
      isDisabled={onBoard < 0}
      onAction={save}
      onClose={onClose}
    >
      {hubStops.length > 0 && (
        <Table
          label={t('trip-screen.stops')}
          columns={[
            { heading: t('trip-screen.column.time'), width: 70, render: (stop) => stops[stop].arrives },
            { heading: t('ui.hub'), render: (stop) => stops[stop].site.name },
            { heading: t('trip-screen.column.work'), width: 110, render: (stop) => workAt(trip, stop) },
            { heading: t('order-screen.column.done'), width: 150, render: figure },
          ]}
          rows={hubStops}
          rowKey={(stop) => stop}
          maxHeight={230}
        />
      )}
      {onBoard < 0 && <Notice tone="danger">{t('trip-mark.never-loaded', { number, count: -onBoard })}</Notice>}
      <div className="field-pair">
        <SelectField label={t('trip-screen.rest')} options={RESTS} value={rest} onChange={setRest} />
        {onBoard > 0 && (
          <SelectField
            label={t('trip-screen.left', { count: onBoard })}
            options={places}
            value={leftAt}
            onChange={setPlace}
          />
        )}
      </div>
      <TextField label={t('ui.note')} value={note} onChange={setNote} />
    </ActionDialog>
  )
}
