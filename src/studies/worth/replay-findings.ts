/** A replay in words, tables and charts. It says that a rule won as plainly as that we did. */
import { range } from '../../forecast/statistics'
import { formatDate, formatMoney, formatNumber, formatShare, HALF_A_CENT } from '../../model/format'
import type { Network } from '../../model/network'
import type { Estimate } from '../../model/plan'
import { counted } from '../../model/problems'
import { share, sum } from '../../model/statistics'
import type { ChartSeries, Findings, StudyChart, StudyColumn, StudyRow, StudyTable } from '../../model/study'
import { fleetSize, type Stock } from '../../solver/window'
import { catchUpWeek } from '../yardsticks'
import { estimate } from './estimate'
import { timeLimitWarnings, type Effort } from './planning'
import { POLICIES, type ByPolicy, type Policy, type PolicyWeek, type ReplayedWeek } from './replay-week'

const NAMES: ByPolicy<string> = {
  ours: 'hubshift',
  static: 'Static sizing',
  never_move: 'Never moving',
  last_four_weeks_peak: "Last four weeks' peak",
}

/** One week's luck carries into the next, so the interval is taken over stretches of about a month. */
const WEEKS_PER_STRETCH = 4
const FEWEST_STRETCHES = 3

const REPAYMENT_COLUMNS: readonly StudyColumn[] = [
  { key: 'one_off_cost', label: 'Our further moves', unit: 'money' },
  { key: 'weekly_saving', label: 'They saved weekly', unit: 'money' },
  { key: 'repays_in_week', label: 'Repaid in week', unit: 'number' },
]

interface PolicyRow extends StudyRow {
  readonly policy: Policy
  readonly total_cost: number
  readonly relocation_cost: number
  readonly overflow_risk: number
  /** This policy's cost less ours. Null in our own row. */
  readonly our_saving: number | null
  readonly our_saving_low: number | null
  readonly our_saving_high: number | null
  readonly weeks_we_were_cheaper: number | null
  /** Null unless we are behind this policy only for what our further moves cost. */
  readonly one_off_cost: number | null
  readonly weekly_saving: number | null
  readonly repays_in_week: number | null
}

export function replayFindings(
  network: Network,
  first: Stock,
  weeks: readonly ReplayedWeek[],
  effort: Effort,
): Omit<Findings, 'from' | 'weeks'> {
  const rows = POLICIES.map((policy) => rowOf(network, weeks, policy))
  return {
    headlines: headlinesOf(rows, weeks, network.settings.currency),
    rows,
    tables: tablesOf(rows, weeks),
    charts: chartsOf(weeks),
    notes: notesOf(network, first, weeks),
    warnings: timeLimitWarnings(
      weeks.map(({ gap }) => gap),
      effort,
    ),
  }
}

function savingsOn(weeks: readonly ReplayedWeek[], policy: Policy): number[] {
  return weeks.map(({ policies }) => policies[policy].total - policies.ours.total)
}

function rangeOfTotal(weekly: readonly number[]): Estimate | undefined {
  const count = Math.floor(weekly.length / WEEKS_PER_STRETCH)
  if (count < FEWEST_STRETCHES) return undefined
  const edge = (stretch: number): number => Math.round((stretch * weekly.length) / count)
  return estimate(range(count).map((stretch) => count * sum(weekly.slice(edge(stretch), edge(stretch + 1)))))
}

function rowOf({ settings }: Network, weeks: readonly ReplayedWeek[], policy: Policy): PolicyRow {
  const total = (key: Exclude<keyof PolicyWeek, 'stock'>): number =>
    sum(weeks.map((week) => week.policies[policy][key]))
  const savings = policy === 'ours' ? undefined : savingsOn(weeks, policy)
  const interval = savings && rangeOfTotal(savings)
  return {
    policy,
    name: NAMES[policy],
    total_cost: total('total'),
    holding_cost: total('holding'),
    relocation_cost: total('relocation'),
    pooling_cost: total('pooling'),
    consignment_cost: total('consignment'),
    modules_moved: total('moved'),
    mean_modules: total('atHubs') / weeks.length,
    capacity: Math.max(...weeks.map(({ policies }) => policies[policy].atHubs)),
    consigned_parcels: total('consignedM3') / settings.parcel_m3,
    overflow_risk: Math.min(1, share(total('overflowDays'), sum(weeks.map(({ hubDays }) => hubDays)))),
    our_saving: savings ? sum(savings) : null,
    our_saving_share: savings ? share(sum(savings), total('total')) : null,
    our_saving_low: interval?.low ?? null,
    our_saving_high: interval?.high ?? null,
    weeks_we_were_cheaper: savings?.filter((saving) => saving > 1e-6).length ?? null,
    ...repaymentOf(weeks, policy),
  }
}

/** Real weeks are uneven, so the weekly saving is their mean, where a plan's is its last week's. */
function repaymentOf(
  weeks: readonly ReplayedWeek[],
  policy: Policy,
): Pick<PolicyRow, 'one_off_cost' | 'weekly_saving' | 'repays_in_week'> {
  const behind = -sum(savingsOn(weeks, policy))
  const moves = sum(weeks.map(({ policies }) => policies.ours.relocation - policies[policy].relocation))
  const weekly = (moves - behind) / weeks.length
  if (behind < HALF_A_CENT || weekly < HALF_A_CENT)
    return { one_off_cost: null, weekly_saving: null, repays_in_week: null }
  return { one_off_cost: moves, weekly_saving: weekly, repays_in_week: catchUpWeek(weeks.length, behind, weekly) }
}

function headlinesOf(
  [ours, ...rules]: readonly PolicyRow[],
  weeks: readonly ReplayedWeek[],
  currency: string,
): string[] {
  const money = (amount: number): string => formatMoney(amount, currency)
  const against = ({ policy, total_cost }: PolicyRow): string => {
    const [saving, name] = [total_cost - ours.total_cost, NAMES[policy].toLowerCase()]
    if (Math.abs(saving) < HALF_A_CENT) return `the same as ${name}`
    const part = formatShare(share(Math.abs(saving), total_cost), 1)
    return `${money(Math.abs(saving))} (${part}) ${saving > 0 ? 'less' : 'more'} than ${name}`
  }
  const [best, ...others] = [...rules].sort((a, b) => a.total_cost - b.total_cost)
  const { our_saving_low: low, our_saving_high: high } = best
  const wins = `It was cheaper than ${NAMES[best.policy].toLowerCase()} in ${best.weeks_we_were_cheaper} of ${counted(weeks.length, 'week')}`
  let certainty = 'which is too short a time to tell skill from luck'
  if (low !== null && high !== null) {
    certainty = `and the difference is ${low > 0 || high < 0 ? 'larger than' : 'within'} the swings from month to month`
  }
  const headlines = [
    `Over ${counted(weeks.length, 'week')} from ${formatDate(weeks[0].week)}, planning with hubshift would have ` +
      `cost ${money(ours.total_cost)}: ${against(best)}, the best of three simple rules.`,
    `It would have cost ${others.map(against).join(', and ')}.`,
    `${wins}, ${certainty}.`,
    `Parcels overflowed on ${formatShare(ours.overflow_risk, 1)} of hub-days, against that rule's ` +
      `${formatShare(best.overflow_risk, 1)}. The costs include this, at your price for overflow.`,
  ]
  const rule = [best, ...others].find(isYetToRepay)
  if (rule === undefined) return headlines
  const repayment =
    `Against ${NAMES[rule.policy].toLowerCase()}, ${money(rule.one_off_cost!)} more went on moves, which saved ` +
    `${money(rule.weekly_saving!)} a week and at that rate would repay in week ${rule.repays_in_week}.`
  return [headlines[0], repayment, ...headlines.slice(1)]
}

function isYetToRepay({ repays_in_week }: PolicyRow): boolean {
  return repays_in_week !== null
}

function tablesOf(rows: readonly PolicyRow[], weeks: readonly ReplayedWeek[]): StudyTable[] {
  const name = { key: 'name', label: 'Policy', unit: 'text' } as const
  const saving = { key: 'our_saving', label: 'hubshift saves', unit: 'money' } as const
  return [
    {
      title: 'What each policy would have cost',
      note: 'Overflow is the share of hub-days on which any parcel had to be left with a shop.',
      columns: [
        name,
        { key: 'total_cost', label: 'Total cost', unit: 'money' },
        saving,
        { key: 'our_saving_share', label: 'Saving', unit: 'share' },
        { key: 'modules_moved', label: 'Modules moved', unit: 'modules' },
        { key: 'overflow_risk', label: 'Overflow', unit: 'share' },
        ...(rows.some(isYetToRepay) ? REPAYMENT_COLUMNS : []),
      ],
      rows,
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
      rows,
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
      ],
      rows: weeks.map(({ week, policies }) => ({
        week,
        ...Object.fromEntries(POLICIES.map((policy) => [policy, policies[policy].total])),
      })),
    },
  ]
}

function chartsOf(weeks: readonly ReplayedWeek[]): StudyChart[] {
  const x = { label: 'Week of', unit: 'date' } as const
  const seriesOf = (valueOf: (policy: Policy, at: number) => number): ChartSeries[] =>
    POLICIES.map((policy) => ({
      name: NAMES[policy],
      points: weeks.map(({ week }, at) => ({ x: week, y: valueOf(policy, at) })),
    }))
  return [
    {
      kind: 'lines',
      title: 'What each rule had cost beyond hubshift, so far',
      x,
      y: { label: 'Extra cost so far', unit: 'money' },
      // Our own line, at zero, keeps each policy's colour the same in both charts.
      series: seriesOf((policy, at) => sum(savingsOn(weeks.slice(0, at + 1), policy))),
    },
    {
      kind: 'steps',
      title: 'Modules at hubs',
      x,
      y: { label: 'Modules', unit: 'modules' },
      series: seriesOf((policy, at) => weeks[at].policies[policy].atHubs),
    },
  ]
}

function notesOf({ hubs, settings }: Network, first: Stock, weeks: readonly ReplayedWeek[]): string[] {
  const money = (amount: number): string => formatMoney(amount, settings.currency)
  const missing = sum(weeks.map(({ missingHubDays }) => missingHubDays))
  const paid = sum(weeks.map(({ policies: { ours } }) => ours.pooling + ours.consignment))
  return [
    'Each week was planned from the history before its Monday alone, and then paid for the parcels that really came. ' +
      'Opening and closing dates, rules and events were known ahead.',
    `Every policy started from one stock: ${formatNumber(sum(first.subarray(0, hubs.length)))} of the fleet's ` +
      `${counted(fleetSize(first), 'module')} at hubs, each sized for its peak in the weeks before. All kept to the ` +
      'same limits, moved by the cheapest routes, and pooled overflow in the same way.',
    "Static sizing holds each hub's peak of the last year, and so grows with every record. Last four weeks' peak " +
      'follows the peak of those weeks, up and down. Never moving keeps the first stock, but for hubs that open or close.',
    `The plans expected ${money(sum(weeks.map((week) => week.expectedRecourse)))} of pooling and consignment, and ` +
      `paid ${money(paid)}.`,
    ...(missing > 0
      ? [
          `The history has no reading for ${counted(missing, 'hub-day')}. Every policy paid holding on them, and no overflow.`,
        ]
      : []),
    'Parcels that full hubs turned away are not in the history, so no policy pays for them.',
  ]
}
