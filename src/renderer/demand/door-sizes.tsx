import { greatest } from 'd3-array'
import type { ReactNode } from 'react'
import type { SizeOutlook } from '../../api/demand'
import { msg } from '../../model/message'
import { formatShare } from '../../text/format'
import { formatNumber, t } from '../ui'

/** A hub's doors against next week's parcels, size by size. */
export function DoorSizes({ sizes }: { sizes: readonly SizeOutlook[] }): ReactNode {
  const placeOf = (size: SizeOutlook): string =>
    size === sizes[0] ? 'smallest' : size === sizes.at(-1) ? 'largest' : 'between'
  const short = greatest(sizes.toReversed(), ({ chance }) => chance)!
  const runsOut = msg('doors.runs-out', { size: short.size, place: placeOf(short) })
  return (
    <div className="door-sizes">
      {sizes[0].doors > 0 && (
        <p className="figures">{short.chance > 0 ? t('doors.when-full', { short: runsOut }) : t('doors.enough')}</p>
      )}
      <table>
        <thead>
          <tr>
            {(['size', 'doors', 'peak', 'high', 'chance'] as const).map((column) => (
              <th key={column}>{t('doors.column', { column })}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sizes.map((row) => (
            <tr key={row.size}>
              <th scope="row">{t('doors.or-larger', { size: row.size, place: placeOf(row) })}</th>
              <td>{formatNumber(row.doors)}</td>
              <td>{formatNumber(row.nextPeak.p50)}</td>
              <td>{formatNumber(row.nextPeak.p95)}</td>
              <td>{formatShare(row.chance)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
