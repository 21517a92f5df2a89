/** A replay's tables and charts. */
import { sum } from 'd3-array'
import { msg, type Message } from '../../model/message'
import type { ChartSeries, StudyChart, StudyTable } from '../../model/study'
import { axis, column, intervalColumns, label } from '../findings'
import { HOLDING, MODULES_AXIS, MOVES, OVERFLOW, TOTAL_COST, WEEK_AXIS } from '../findings'
import type { Bill } from './replay-bill'
import { isYetToRepay, nameOf, ruleName, type ReplayFigures } from './replay-figures'
import { byPolicy, POLICIES, type Policy, type ReplayedWeek } from './replay-week'

const POLICY = column('policy', 'text', { key: 'name' })
const SAVING = column('our_saving', 'money')
const TOTALS = [
  POLICY,
  TOTAL_COST,
  SAVING,
  column('our_saving_share', 'share'),
  column('modules_moved', 'modules'),
  OVERFLOW,
]
const REPAYMENT = [
  column('further_moves', 'money', { key: 'one_off_cost' }),
  column('moves_saved_weekly', 'money', { key: 'weekly_saving' }),
  column('repaid_in_week', 'number', { key: 'repays_in_week' }),
]
const PARTS = [
  POLICY,
  HOLDING,
  MOVES,
  column('diversions', 'money', { key: 'pooling_cost' }),
  column('overflow', 'money', { key: 'consignment_cost' }),
  column('mean_modules', 'modules', { decimals: 1 }),
  column('overflow_parcels', 'number', { key: 'consigned_parcels' }),
]
const CERTAINTY = [POLICY, SAVING, ...intervalColumns('our_saving_', 'money'), column('weeks_we_were_cheaper', 'weeks')]

/** `foreseen` has foresight's weekly costs, if their total is near enough to the floor to represent it. */
export function replayTables(
  { ours, rules: [best, ...others], floor }: ReplayFigures,
  weeks: readonly ReplayedWeek[],
  foreseen?: readonly Bill[],
): StudyTable[] {
  const rules = [{ ...best, name: msg('replay.row.best-rule', { rule: nameOf(best.policy) }) }, ...others]
  const rows = [ours, ...rules]
  const floorRow = { ...(foreseen ? floor : { total_cost: floor.total_cost }), name: msg('replay.row.floor') }
  return [
    {
      title: msg('replay.table.totals'),
      note: msg('replay.table.totals-note'),
      columns: [
        ...TOTALS,
        ...('crew_days' in ours ? [column('crew_days', 'number')] : []),
        ...(rows.some(isYetToRepay) ? REPAYMENT : []),
      ],
      rows: [...rows, floorRow],
    },
    {
      title: msg('replay.table.parts'),
      note: msg('replay.table.parts-note'),
      columns: PARTS,
      rows: foreseen ? [...rows, { ...floor, name: label('foresight') }] : rows,
    },
    { title: msg('replay.table.certainty'), note: msg('replay.table.certainty-note'), columns: CERTAINTY, rows: rules },
    {
      title: msg('replay.table.weeks'),
      columns: [
        column('week', 'date'),
        ...POLICIES.map((policy) => ({ key: policy, label: nameOf(policy), unit: 'money' as const })),
        ...(foreseen ? [column('foresight', 'money')] : []),
      ],
      rows: weeks.map(({ week, policies }, at) => ({
        week,
        ...byPolicy((policy) => policies[policy].total),
        ...(foreseen && { foresight: foreseen[at].total }),
      })),
    },
  ]
}

export function replayCharts(
  { floor: { best_rule } }: ReplayFigures,
  weeks: readonly ReplayedWeek[],
  foreseen?: readonly Bill[],
): StudyChart[] {
  type Measure = (bills: readonly Bill[], at: number) => number
  const billsOf = (policy: Policy): Bill[] => weeks.map(({ policies }) => policies[policy])
  const line = (name: Message, bills: readonly Bill[], measure: Measure): ChartSeries => ({
    name,
    points: weeks.map(({ week }, at) => ({ x: week, y: measure(bills, at) })),
  })
  const linesOf = (policies: readonly Policy[], measure: Measure): ChartSeries[] =>
    policies.map((policy) => line(nameOf(policy), billsOf(policy), measure))
  const foresightLine = (measure: Measure): ChartSeries[] =>
    foreseen ? [{ ...line(label('foresight'), foreseen, measure), companionOf: nameOf('ours') }] : []
  const costSoFar: Measure = (bills, at) => sum(bills.slice(0, at + 1), ({ total }) => total)
  const savedOnBest: Measure = (bills, at) => costSoFar(billsOf(best_rule), at) - costSoFar(bills, at)
  const atHubs: Measure = (bills, at) => bills[at].atHubs
  const saved = [...linesOf(['ours'], savedOnBest), ...foresightLine(savedOnBest)]
  // Our own line, at zero, keeps each policy's colour the same in every chart.
  const extra = linesOf(POLICIES, (bills, at) => costSoFar(bills, at) - costSoFar(billsOf('ours'), at))
  const modules = [...linesOf(POLICIES, atHubs), ...foresightLine(atHubs)]
  const [x, rule] = [WEEK_AXIS, ruleName(best_rule)]
  return [
    { kind: 'lines', title: msg('replay.chart.saved', { rule }), x, y: axis('saved_so_far', 'money'), series: saved },
    { kind: 'lines', title: msg('replay.chart.extra'), x, y: axis('extra_cost_so_far', 'money'), series: extra },
    { kind: 'steps', title: msg('replay.chart.modules'), x, y: MODULES_AXIS, series: modules },
  ]
}
