import { range } from 'd3-array'
import type { ReactNode } from 'react'
import type { PlaceDemand } from '../../api/demand'
import { formatNumber, t } from '../ui'
import { WEEKDAYS } from './month'

/** Up to this share of the accent, the text on it stays readable in both themes. */
const MAX_SHADE = 0.5

const clock = (hour: number): string => `${String(hour).padStart(2, '0')}:00`

/** Weekdays by hours, each with its figure as well as its shade. */
export function HeatMap({ hours, parcels, isExpected }: PlaceDemand['heatMap'] & { isExpected: boolean }): ReactNode {
  const busy = parcels.flat().filter((mean): mean is number => mean !== null && mean > 0)
  const [least, most] = [Math.min(...busy), Math.max(0, ...busy)]
  const inUse = parcels[0].map((_, column) => parcels.some((day) => (day[column] ?? 0) > 0))
  if (busy.length === 0) return <p className="muted small">{t('demand-ui.no-pattern')}</p>
  const columns = range(inUse.indexOf(true), inUse.lastIndexOf(true) + 1)

  const inThousands = most >= 10_000 || (most >= 1000 && columns.length > 16)
  const square = (mean: number | null, key: number): ReactNode => {
    const depth = mean ? 0.04 + (MAX_SHADE - 0.04) * ((mean - least) / (most - least || 1)) : 0
    const figure = mean !== null && (inThousands ? formatNumber(mean / 1000, 1) : formatNumber(mean, most < 10 ? 1 : 0))
    return (
      <td key={key} style={{ background: `color-mix(in srgb, var(--accent) ${100 * depth}%, var(--surface))` }}>
        {figure || '–'}
      </td>
    )
  }
  const isDaily = hours === 24
  return (
    <table className="heat-map figures">
      <caption className="muted small">{t('demand-ui.heat-map', { inThousands, isExpected, isDaily })}</caption>
      <thead>
        <tr>
          <td />
          {(isDaily ? WEEKDAYS : columns.map((column) => clock(column * hours))).map((heading) => (
            <th key={heading} scope="col">
              {columns.length > 14 ? heading.slice(0, 2) : heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {isDaily ? (
          <tr>
            <th scope="row">{t('demand-ui.day')}</th>
            {parcels.map(([mean], weekday) => square(mean, weekday))}
          </tr>
        ) : (
          parcels.map((day, weekday) => (
            <tr key={weekday}>
              <th scope="row">{WEEKDAYS[weekday]}</th>
              {columns.map((column) => square(day[column], column))}
            </tr>
          ))
        )}
      </tbody>
    </table>
  )
}
