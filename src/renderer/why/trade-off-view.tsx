import { useMemo, type ReactNode } from 'react'
import type { Settings } from '../../model/settings'
import type { ChartPoint } from '../../model/study'
import type { MovesPoint, TradeOff } from '../../model/trade-offs'
import { useAnswer } from '../api/queries'
import { withSettingLabels } from '../data/setting-words'
import { FindingsChart } from '../study/findings-chart'
import { columnsOf } from '../study/study-findings'
import '../study/studies.css'
import { counted, Disclosure, Table, withPlainDates, type Column } from '../ui'

interface TradeOffViewProps {
  readonly runId: number
  readonly tradeOff: TradeOff
  readonly settings: Settings
  readonly point: number | null
  readonly onPick: (point: number) => void
}

/** In pixels, at the least. The columns share the room beside the chart. */
const COLUMN_WIDTH = 72

/** The answer, and the points as a chart and as a table. A point can be picked in either. */
export function TradeOffView({ runId, tradeOff, settings, point, onPick }: TradeOffViewProps): ReactNode {
  const { headlines, notes, warnings, currency, charts, tables } = tradeOff
  const plainly = (sentence: string): string => withPlainDates(withSettingLabels(sentence, settings))
  const [table] = tables
  const columns = useMemo(
    () => columnsOf(table, currency).map((column) => ({ ...column, width: COLUMN_WIDTH })),
    [table, currency],
  )
  const places: ChartPoint[] =
    tradeOff.study === 'fewer-moves'
      ? tradeOff.points.map(({ moved, cost }) => ({ x: moved, y: cost }))
      : tradeOff.points.map(({ overflow_risk, weekly_cost }) => ({ x: overflow_risk.mean, y: weekly_cost }))
  return (
    <>
      <div className="study-answer">
        <p role="status">{plainly(headlines[0])}</p>
        {headlines.length > 1 && <p>{plainly(headlines.slice(1).join(' '))}</p>}
      </div>
      <div className="trade-off-points">
        <FindingsChart
          chart={charts[0]}
          currency={currency}
          height={250}
          chosen={point === null ? undefined : places[point]}
          onChoose={({ x, y }) => onPick(places.findIndex((place) => place.x === x && place.y === y))}
        />
        <Table
          label={table.title}
          columns={columns}
          rows={table.rows}
          rowKey={(row) => table.rows.indexOf(row)}
          selectedKey={point}
          onSelect={(row) => onPick(table.rows.indexOf(row))}
        />
      </div>
      {tradeOff.study === 'fewer-moves' && point !== null && (
        <PointMoves runId={runId} point={tradeOff.points[point]} />
      )}
      {warnings.length > 0 && (
        <Disclosure summary={`${counted(warnings.length, 'thing')} to check`} isOpen={warnings.length === 1}>
          {warnings.map((warning) => (
            <p key={warning}>{plainly(warning)}</p>
          ))}
        </Disclosure>
      )}
      <Disclosure summary="How it was worked out">
        {notes.map((note) => (
          <p key={note} className="muted">
            {plainly(note)}
          </p>
        ))}
      </Disclosure>
    </>
  )
}

function PointMoves({ runId, point: { moves } }: { runId: number; point: MovesPoint }): ReactNode {
  const layout = useAnswer('getRun', { runId }).data?.layout
  const names = new Map([...(layout?.hubs ?? []), ...(layout?.depots ?? [])].map(({ id, name }) => [id, name]))
  const columns: Column<MovesPoint['moves'][number]>[] = [
    { heading: 'From', value: ({ from }) => names.get(from) ?? from },
    { heading: 'To', value: ({ to }) => names.get(to) ?? to },
    { heading: 'Modules', isNumeric: true, width: 90, value: ({ modules }) => modules },
  ]
  return (
    moves.length > 0 && (
      <Disclosure summary={`The ${counted(moves.length, 'move')} at this point`} isOpen>
        <Table label="Moves at this point" columns={columns} rows={moves} rowKey={(_, at) => at} maxHeight={240} />
      </Disclosure>
    )
  )
}
