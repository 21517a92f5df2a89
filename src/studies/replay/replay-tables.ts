/** A replay's tables and charts. */
import { sum } from '../../model/statistics'
import type { ChartSeries, StudyChart, StudyColumn, StudyTable } from '../../model/study'
import type { Bill } from './replay-bill'
import { isYetToRepay, NAMES, type PolicyRow, type ReplayFigures } from './replay-figures'
import { POLICIES, type Policy, type ReplayedWeek } from './replay-week'

const FORESIGHT = 'Perfect foresight'

const REPAYMENT_COLUMNS: readonly StudyColumn[] = [
  { key: 'one_off_cost', label: 'Our further moves', unit: 'money' },
  { key: 'weekly_saving', label: 'They saved weekly', unit: 'money' },
  { key: 'repays_in_week', label: 'Repaid in week', unit: 'number' },
]

/** `foreseen` is foresight's course by week, if it came near enough to the floor to stand for it. */
export function replayTables(
  { ours, rules, floor }: ReplayFigures,
  weeks: readonly ReplayedWeek[],
  foreseen?: readonly Bill[],
): StudyTable[] {
  const [best, ...others] = rules
  const rows: PolicyRow[] = [ours, { ...best, name: `${NAMES[best.policy]} (best rule)` }, ...others]
  const floorRow = { ...(foreseen ? floor : { total_cost: floor.total_cost }), name: `${FORESIGHT} (the floor)` }
  const name = { key: 'name', label: 'Policy', unit: 'text' } as const
  const saving = { key: 'our_saving', label: 'hubshift saves', unit: 'money' } as const
  return [
    {
      title: 'What each policy would have cost',
      note:
        'Cost balancing gives each hub the stock that would have been cheapest over the last eight weeks. ' +
        'Perfect foresight knows every day ahead, so nobody can follow it, and no policy can cost less. ' +
        'Overflow is the share of hub-days on which any parcel had to be left with a shop.',
      columns: [
        name,
        { key: 'total_cost', label: 'Total cost', unit: 'money' },
        saving,
        { key: 'our_saving_share', label: 'Saving', unit: 'share' },
        { key: 'modules_moved', label: 'Modules moved', unit: 'modules' },
        { key: 'overflow_risk', label: 'Overflow', unit: 'share' },
        ...(rows.some(isYetToRepay) ? REPAYMENT_COLUMNS : []),
      ],
      rows: [...rows, floorRow],
    },
    {
      title: 'Where the money went',
      note: 'A parcel that does not fit for two periods is consigned twice.',
      columns: [
        name,
        { key: 'holding_cost', label: 'Holding', unit: 'money' },
        { key: 'relocation_cost', label: 'Moves', unit: 'money' },
        { key: 'pooling_cost', label: 'Pooling', unit: 'money' },
        { key: 'consignment_cost', label: 'Consignment', unit: 'money' },
        { key: 'mean_modules', label: 'Mean modules at hubs', unit: 'modules', decimals: 1 },
        { key: 'consigned_parcels', label: 'Parcels consigned', unit: 'number' },
      ],
      rows: foreseen ? [...rows, { ...floor, name: FORESIGHT }] : rows,
    },
    {
      title: 'How sure the saving is',
      note: 'The range is a 95% interval, from how the saving varied between stretches of four weeks. It needs 12 weeks.',
      columns: [
        name,
        saving,
        { key: 'our_saving_low', label: 'From', unit: 'money' },
        { key: 'our_saving_high', label: 'To', unit: 'money' },
        { key: 'weeks_we_were_cheaper', label: 'Weeks when hubshift was cheaper', unit: 'weeks' },
      ],
      rows: rows.slice(1),
    },
    {
      title: 'Cost week by week',
      columns: [
        { key: 'week', label: 'Week of', unit: 'date' },
        ...POLICIES.map((policy) => ({ key: policy, label: NAMES[policy], unit: 'money' as const })),
        ...(foreseen ? [{ key: 'foresight', label: FORESIGHT, unit: 'money' as const }] : []),
      ],
      rows: weeks.map(({ week, policies }, at) => ({
        week,
        ...Object.fromEntries(POLICIES.map((policy) => [policy, policies[policy].total])),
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
  const x = { label: 'Week of', unit: 'date' } as const
  const billsOf = (policy: Policy): Bill[] => weeks.map(({ policies }) => policies[policy])
  const line = (name: string, bills: readonly Bill[], measure: Measure): ChartSeries => ({
    name,
    points: weeks.map(({ week }, at) => ({ x: week, y: measure(bills, at) })),
  })
  const linesOf = (policies: readonly Policy[], measure: Measure): ChartSeries[] =>
    policies.map((policy) => line(NAMES[policy], billsOf(policy), measure))
  const foresightLine = (measure: Measure): ChartSeries[] =>
    foreseen ? [{ ...line(FORESIGHT, foreseen, measure), companionOf: NAMES.ours }] : []
  const costSoFar: Measure = (bills, at) => sum(bills.slice(0, at + 1).map(({ total }) => total))
  const savedOnBest: Measure = (bills, at) => costSoFar(billsOf(best_rule), at) - costSoFar(bills, at)
  const atHubs: Measure = (bills, at) => bills[at].atHubs
  return [
    {
      kind: 'lines',
      title: `Saved so far against the best rule, ${NAMES[best_rule].toLowerCase()}`,
      x,
      y: { label: 'Saved so far', unit: 'money' },
      series: [...linesOf(['ours'], savedOnBest), ...foresightLine(savedOnBest)],
    },
    {
      kind: 'lines',
      title: 'What each rule had cost beyond hubshift, so far',
      x,
      y: { label: 'Extra cost so far', unit: 'money' },
      // Our own line, at zero, keeps each policy's colour the same in every chart.
      series: linesOf(POLICIES, (bills, at) => costSoFar(bills, at) - costSoFar(billsOf('ours'), at)),
    },
    {
      kind: 'steps',
      title: 'Modules at hubs',
      x,
      y: { label: 'Modules', unit: 'modules' },
      series: [...linesOf(POLICIES, atHubs), ...foresightLine(atHubs)],
    },
  ]
}
