/** A season as the tables and charts of a study, for its workbook and report. */
import { msg, type Message } from '../../model/message'
import type { Season, SeasonWeek } from '../../model/season'
import type { ChartSeries, Findings, StudyChart, StudyColumn } from '../../model/study'
import { axis, column, label, MODULES_AXIS, OVERFLOW, WEEK_AXIS } from '../findings'

type Figure = Exclude<keyof SeasonWeek, 'week' | 'has_event'>

const NAMES = {
  demand: msg('season.demand'),
  demand_high: msg('season.demand-high'),
  capacity: msg('season.capacity'),
  modules: label('modules_at_hubs'),
  spare: msg('season.spare'),
  moved: label('modules_moved'),
  move_cap: msg('season.move-cap'),
  crew_days: label('crew_days'),
  crew_days_available: msg('season.crew-days-available'),
} satisfies Partial<Record<Figure, Message>>

export function seasonFindings(season: Season): Pick<Findings, 'headlines' | 'tables' | 'charts' | 'notes'> {
  const { fleet, weeks, headlines } = season
  const has = (key: Figure): boolean => weeks.some((week) => week[key] !== null)
  const keys = (Object.keys(NAMES) as (keyof typeof NAMES)[]).filter(has)
  const columns = keys.map((key): StudyColumn => ({ key, label: NAMES[key], unit: 'number' }))
  const series = (...shown: (keyof typeof NAMES)[]): ChartSeries[] =>
    shown.filter(has).map((key) => ({
      name: NAMES[key],
      points: weeks.flatMap(({ week, [key]: y }) => (y === null ? [] : { x: week, y })),
    }))
  const owned = { name: msg('season.fleet'), points: weeks.map(({ week }) => ({ x: week, y: fleet })) }
  const chart = (title: Message, y: StudyChart['y'], lines: ChartSeries[]): StudyChart => {
    return { kind: 'steps', title, x: WEEK_AXIS, y, series: lines }
  }
  const parcels = { label: msg('season.parcels'), unit: 'number' } as const
  const crew = has('crew_days')
    ? chart(msg('season.chart.crew'), axis('crew_days', 'number'), series('crew_days', 'crew_days_available'))
    : chart(msg('season.chart.crew'), MODULES_AXIS, series('moved', 'move_cap'))
  return {
    headlines,
    tables: [
      { title: msg('season.table', { fleet }), columns: [column('week', 'date'), ...columns, OVERFLOW], rows: weeks },
    ],
    charts: [
      chart(msg('season.chart.demand'), parcels, series('demand', 'demand_high', 'capacity')),
      chart(msg('season.chart.modules'), MODULES_AXIS, [...series('modules'), owned]),
      { ...crew, kind: 'bars' },
    ],
    notes: [msg('season.note')],
  }
}
