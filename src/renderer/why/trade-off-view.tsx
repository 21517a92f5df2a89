import { useMemo, type ReactNode } from 'react'
import { sentences } from '../../model/message'
import type { ChartPoint } from '../../model/study'
import type { MovesPoint, TradeOff } from '../../model/trade-offs'
import { useAnswer } from '../api/queries'
import { fromAndToColumns } from '../plan/site-columns'
import { paragraphs } from '../plan/wording'
import { FindingsChart } from '../study/findings-chart'
import '../study/studies.css'
import { columnsOf } from '../study/study-findings'
import { Disclosure, say, t, Table, type Column } from '../ui'

interface TradeOffViewProps {
  readonly runId: number
  readonly tradeOff: TradeOff
  readonly point: number | null
  readonly onPick: (point: number) => void
}

/** The minimum, in pixels. The columns share the room beside the chart. */
const COLUMN_WIDTH = 72

/** The answer, and the points as a chart and as a table. A point can be picked in either. */
export function TradeOffView({ runId, tradeOff, point, onPick }: TradeOffViewProps): ReactNode {
  const { headlines, notes, warnings, currency, charts, tables } = tradeOff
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
        <p role="status">{say(headlines[0])}</p>
        {headlines.length > 1 && <p>{say(sentences(...headlines.slice(1)))}</p>}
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
          label={say(table.title)}
          columns={columns}
          rows={table.rows}
          rowKey={(row) => table.rows.indexOf(row)}
          selectedKey={point}
          onSelect={(row) => onPick(table.rows.indexOf(row))}
        />
      </div>
      {tradeOff.study === 'fewer-moves' && point !== null && <PointMoves runId={runId} {...tradeOff.points[point]} />}
      {warnings.length > 0 && (
        <Disclosure summary={t('why-ui.to-check', { count: warnings.length })} isOpen={warnings.length === 1}>
          {paragraphs(warnings.map(say))}
        </Disclosure>
      )}
      <Disclosure summary={t('why-ui.method')}>{paragraphs(notes.map(say), 'muted')}</Disclosure>
    </>
  )
}

function PointMoves({ runId, moves }: MovesPoint & { runId: number }): ReactNode {
  const { hubs = [], depots = [] } = useAnswer('getRun', { runId }).data?.layout ?? {}
  if (moves.length === 0) return null
  const columns: Column<MovesPoint['moves'][number]>[] = [
    ...fromAndToColumns([...hubs, ...depots]),
    { heading: t('ui.modules'), isNumeric: true, width: 90, value: ({ modules }) => modules },
  ]
  return (
    <Disclosure summary={t('why-ui.count-at-point', { count: moves.length })} isOpen>
      <Table label={t('why-ui.moves-at-point')} columns={columns} rows={moves} rowKey={(_, at) => at} maxHeight={240} />
    </Disclosure>
  )
}
