/** The spend by kind and by week, and the saving on having kept the first stock. */
import { cumsum, sum } from 'd3-array'
import { dateOf } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import type { ReportSection } from '../../model/period-report'
import { HALF_A_CENT } from '../../model/precision'
import { share } from '../../model/statistics'
import type { StudyRow } from '../../model/study'
import { applicable, seriesOf } from '../findings'
import { reportAxis, reportColumn, reportLabel } from './columns'
import { addUp, movingCostOf, totalOf, type Spend, type WeekSpend } from './period-bills'

/** Moves that have yet to repay are judged on the saving of so many last weeks. */
const RECENT_WEEKS = 4

export function totalsOf(weeks: readonly WeekSpend[]): { spent: Spend; kept: Spend; saving: number } {
  const [spent, kept] = [addUp(weeks.map((week) => week.spent)), addUp(weeks.map((week) => week.kept))]
  return { spent, kept, saving: totalOf(kept) - totalOf(spent) }
}

/** Moves are paid at once, so a loss is given with what they cost and when they repay. */
export function describeSaving(weeks: readonly WeekSpend[], isStockKept: boolean, currency: string): Message[] {
  const { spent, kept, saving } = totalsOf(weeks)
  const moves = movingCostOf(spent)
  const values = { spent: totalOf(spent), kept: totalOf(kept), amount: Math.abs(saving), moves, currency }
  if (Math.abs(saving) < HALF_A_CENT) return [msg(isStockKept ? 'period.saving.unmoved' : 'period.saving.same', values)]
  const part = share(values.amount, values.kept)
  if (saving > 0) return [msg('period.saving.saved', { ...values, part })]
  const last = weeks.slice(-RECENT_WEEKS)
  const recent = totalsOf(last)
  const weekly = (7 * (recent.saving + movingCostOf(recent.spent))) / sum(last, ({ days }) => days.length)
  return applicable([
    msg('period.saving.lost', values),
    moves > 0 &&
      (weekly < HALF_A_CENT
        ? msg('period.saving.not-repaying', values)
        : msg('period.saving.repaying', { moves, weekly, weeks: Math.ceil(-saving / weekly - 1e-9), currency })),
  ])
}

/** The first has a chart for the first page: the saving or, where there never was any, the weeks' spend. */
export function spendSections(weeks: readonly WeekSpend[], hasVan: boolean): ReportSection[] {
  const [byKind, byWeek] = [spendSection(weeks, hasVan), weeksSection(weeks)]
  if (byKind.chart || !byWeek.chart) return [byKind, byWeek]
  return [
    { ...byKind, chart: { ...byWeek.chart, series: byWeek.chart.series.slice(0, 1) } },
    { ...byWeek, chart: undefined },
  ]
}

function spendSection(weeks: readonly WeekSpend[], hasVan: boolean): ReportSection {
  const { spent, kept } = totalsOf(weeks)
  const hasTrips = hasVan || spent.trips + spent.callOuts > 0
  const kinds = applicable<keyof Spend>([
    'holding',
    (!hasTrips || spent.moves > 0) && 'moves',
    hasTrips && 'trips',
    hasTrips && 'callOuts',
    'pooling',
    'consignment',
  ])
  const row = (kind: Message, own: number, other: number): StudyRow => {
    return { kind, spent: own, spent_share: share(own, totalOf(spent)), kept: other, saving: other - own }
  }
  const saved = cumsum(weeks, (week) => totalsOf([week]).saving)
  const points = [
    { x: dateOf(weeks[0].days[0] - 1), y: 0 },
    ...weeks.map(({ days }, at) => ({ x: dateOf(days.at(-1)!), y: saved[at] })),
  ]
  return {
    name: 'spend',
    summary: [],
    table: {
      title: msg('period.spend.title'),
      columns: [
        reportColumn('kind', 'text'),
        reportColumn('spent', 'money'),
        reportColumn('spent_share', 'share', 0),
        reportColumn('kept', 'money'),
        reportColumn('saving', 'money'),
      ],
      rows: [
        ...kinds.map((kind) => row(msg(`period.kind.${kind}`), spent[kind], kept[kind])),
        row(msg('period.kind.total'), totalOf(spent), totalOf(kept)),
      ],
    },
    chart: points.some(({ y }) => Math.abs(y) >= HALF_A_CENT)
      ? {
          kind: 'lines',
          title: msg('period.spend.chart'),
          x: reportAxis('date', 'date'),
          y: reportAxis('saved_so_far', 'money'),
          series: [{ name: reportLabel('saved_so_far'), points }],
        }
      : undefined,
  }
}

function weeksSection(weeks: readonly WeekSpend[]): ReportSection {
  const rows = weeks.map(({ week, days, spent, kept }) => ({
    week,
    days: days.length,
    holding: spent.holding,
    moving: movingCostOf(spent),
    diversions: spent.pooling,
    overflow: spent.consignment,
    spent: totalOf(spent),
    kept: totalOf(kept),
    saving: totalOf(kept) - totalOf(spent),
  }))
  const whole = rows.filter(({ days }) => days === 7)
  const sums = ['holding', 'moving', 'diversions', 'overflow', 'spent', 'kept', 'saving'] as const
  return {
    name: 'weeks',
    summary: [],
    table: {
      title: msg('period.weeks.title'),
      note: whole.length < rows.length ? msg('period.weeks.part') : undefined,
      columns: [reportColumn('week', 'date'), reportColumn('days'), ...sums.map((key) => reportColumn(key, 'money'))],
      rows,
    },
    chart:
      whole.length > 1
        ? {
            kind: 'bars',
            title: msg('period.weeks.chart'),
            x: reportAxis('week', 'date'),
            y: reportAxis('cost', 'money'),
            series: (['spent', 'kept'] as const).map((key) => seriesOf(reportLabel(key), whole, 'week', key)),
          }
        : undefined,
  }
}
