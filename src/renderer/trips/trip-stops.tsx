import { cumsum } from 'd3-array'
import { ArrowDown, ArrowUp, Pencil, Trash2 } from 'lucide-react'
import type { KeyboardEvent, ReactNode } from 'react'
import type { Trip, TripStop } from '../../model/trips'
import { IconButton, LinkButton, t } from '../ui'
import type { ShownDay } from './crew-days'

interface TripStopsProps {
  readonly day: ShownDay
  readonly trip: Trip
  readonly nameOf: (siteId: string) => string
  readonly selectedId: string | null
  readonly onSelect: (siteId: string) => void
  /** None for a week that cannot be edited. */
  readonly actions?: {
    reorder(from: number, to: number): void
    change(stop: TripStop): void
    drop(stop: TripStop): void
    moveTrip(): void
  }
}

const STEP_OF_KEY: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 }

/** One trip's stops in order. Alt with ↑ or ↓ moves the stop that has the focus. */
export function TripStops({ day, trip, nameOf, selectedId, onSelect, actions }: TripStopsProps): ReactNode {
  const { stops, km } = trip
  const number = day.trips.indexOf(trip) + 1
  const onBoard = cumsum(stops, ({ loads }) => loads)
  const isHub = (at: number): boolean => at > 0 && at < stops.length - 1
  const isEmpty = stops.every(({ loads }) => loads === 0)
  function shift(at: number, step: number): void {
    if (isHub(at) && isHub(at + step)) actions?.reorder(at, at + step)
  }
  function onKey(event: KeyboardEvent, at: number): void {
    const step = STEP_OF_KEY[event.key]
    if (!event.altKey || !step) return
    event.preventDefault()
    shift(at, step)
  }
  return (
    <table className="trip-stops figures" aria-label={t('trip-ui.trip-of-day', { number, day: day.title })}>
      <thead>
        <tr>
          <th scope="col" colSpan={2}>
            {t('trip-ui.trip', { number, km, isEmpty })}
          </th>
          <th scope="col">{t('trip-ui.work')}</th>
          <th scope="col">{t('trip-ui.in-van')}</th>
          <td>
            {actions && !isEmpty && (
              <LinkButton
                aria-label={t('trip-ui.move-trip-of-day', { number, day: day.title })}
                onClick={actions.moveTrip}
              >
                {t('trip-ui.open-move')}
              </LinkButton>
            )}
          </td>
        </tr>
      </thead>
      <tbody>
        {stops.map((stop, at) => {
          const { site, arrives, loads } = stop
          const name = nameOf(site)
          const work = loads === 0 ? 'none' : (isHub(at) ? ['fit', 'remove'] : ['unload', 'load'])[Number(loads > 0)]
          // The row keeps its key as it moves, and so keeps the focus.
          const key = `${stops.slice(0, at).filter((other) => other.site === site).length} ${site}`
          return (
            <tr
              key={key}
              data-is-selected={isHub(at) && site === selectedId ? '' : undefined}
              onKeyDown={(event) => onKey(event, at)}
            >
              <td className="muted">{arrives}</td>
              <th scope="row" className="truncate" title={name}>
                {isHub(at) ? (
                  <LinkButton onClick={() => onSelect(site)}>
                    {t('trip-ui.numbered', { numbers: `${day.visits.indexOf(stop) + 1}`, name })}
                  </LinkButton>
                ) : (
                  name
                )}
              </th>
              <td>{t('trip-ui.stop-work', { work, count: Math.abs(loads) })}</td>
              <td>{onBoard[at]}</td>
              <td>
                {actions && isHub(at) && (
                  <>
                    <IconButton
                      label={t('trip-ui.earlier', { name })}
                      icon={ArrowUp}
                      aria-disabled={!isHub(at - 1)}
                      onClick={() => shift(at, -1)}
                    />
                    <IconButton
                      label={t('trip-ui.later', { name })}
                      icon={ArrowDown}
                      aria-disabled={!isHub(at + 1)}
                      onClick={() => shift(at, 1)}
                    />
                    <IconButton
                      label={t('trip-ui.change-stop-at', { name })}
                      icon={Pencil}
                      onClick={() => actions.change(stop)}
                    />
                    <IconButton
                      label={t('trip-ui.drop-stop-at', { name })}
                      icon={Trash2}
                      onClick={() => actions.drop(stop)}
                    />
                  </>
                )}
              </td>
            </tr>
          )
        })}
      </tbody>
    </table>
  )
}
