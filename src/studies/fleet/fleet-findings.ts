/** The fleet study in words, tables and charts. */
import { addWeeks } from '../../model/calendar'
import { capitalise, formatDate, formatMoney, formatNumber, formatShare } from '../../text/format'
import type { Network } from '../../model/network'
import { counted } from '../../model/problems'
import { share } from '../../model/statistics'
import type { ChartSeries, Findings, StudyChart, StudyRow, StudyTable } from '../../model/study'
import type { Span } from '../sample'
import { estimate, pairedDifference } from '../../planning/check/estimate'
import type { FleetPlan } from './fleet-plans'
import { batchMeans } from '../../planning/check/fresh'
import { timeLimitWarnings, type Effort } from '../planning'
import { bestPurchase, runningCosts, totals, writeOff, type Purchase } from './purchase'

const riskOf = ({ outcomes }: FleetPlan): number => estimate(batchMeans(outcomes, 'overflowRisk')).mean

/** `plans` come smallest first. */
export function fleetFindings(
  network: Network,
  span: Span,
  plans: readonly FleetPlan[],
  purchase: Purchase,
  effort: Effort,
): Omit<Findings, 'from' | 'weeks'> {
  const { currency } = network.settings
  const { chosen } = bestPurchase(plans, purchase)
  const today = plans.find(({ size }) => size === purchase.owned)
  const deliveries = chosen.bought.flatMap((total, week) => {
    const modules = total - (chosen.bought[week - 1] ?? 0)
    return modules > 0 ? [{ week: addWeeks(span.from, week), modules, total }] : []
  })
  const rows = plans.map((plan) => {
    const total = estimate(totals(plan, purchase), 0)
    const firstNeed = plan.bought.findIndex((modules) => modules > 0)
    return {
      fleet: plan.size,
      buy: Math.max(0, plan.size - purchase.owned),
      first_needed: firstNeed < 0 ? null : addWeeks(span.from, firstNeed),
      capacity: Math.max(...plan.atHubs),
      running_cost: estimate(runningCosts(plan)).mean,
      write_off: writeOff(plan, purchase),
      total_cost: total.mean,
      total_cost_low: total.low,
      total_cost_high: total.high,
      overflow_risk: riskOf(plan),
      is_advised: plan === chosen,
      remark: capitalise([plan === today && 'today', plan === chosen && 'advised'].filter(Boolean).join(', ')),
    }
  })
  const about = { span, purchase, currency }
  return {
    headlines:
      deliveries.length > 0 ? adviseBuying(chosen, today, deliveries, about) : adviseKeeping(chosen, plans, about),
    rows,
    tables: [sizeTable(rows, span), ...(deliveries.length > 0 ? [deliveryTable(deliveries)] : [])],
    charts: chartsOf(rows, chosen, span, purchase),
    notes: [
      `Each fleet is planned week by week on the same scenarios, and priced on the same ${chosen.outcomes.flat().length} fresh ones. ` +
        'The plans cannot learn as the weeks pass, as you will, so the costs and the need are on the high side.',
      `A module costs ${formatMoney(purchase.price, currency)}, written off over ${counted(purchase.life, 'week')}, of which ` +
        `these ${span.weeks} bear their share. That is fair if the rest of its life is as busy. If holding_cost ` +
        'already has the write-off in it, enter only the rest of the price.',
      'The advice is the smallest fleet that no larger one beats by more than the sampling error. Smaller fleets than ' +
        "today's earn nothing for the modules that they give up.",
      ...(rows.some((row, at) => at > 0 && row.running_cost > 1.001 * rows[at - 1].running_cost)
        ? [
            'A larger fleet can cost a little more to run: its plans make moves that repay after these weeks, and guard against peaks that only their own scenarios have.',
          ]
        : []),
      'Dates are the Mondays by which modules must be at the depot. Add the time that your supplier needs.',
    ],
    warnings: [
      ...network.assumed
        .filter((line) => line.startsWith('depot:'))
        .map(
          () =>
            'The case has no depot, so its spare modules are assumed. Add the real ones before acting on this advice.',
        ),
      ...timeLimitWarnings(
        plans.flatMap(({ gaps }) => gaps),
        effort,
      ),
    ],
  }
}

interface About {
  readonly span: Span
  readonly purchase: Purchase
  readonly currency: string
}

interface Delivery extends StudyRow {
  readonly week: string
  readonly modules: number
  readonly total: number
}

function adviseBuying(
  chosen: FleetPlan,
  today: FleetPlan | undefined,
  deliveries: readonly Delivery[],
  { span, purchase, currency }: About,
): string[] {
  const [first, last] = [deliveries[0], deliveries[deliveries.length - 1]]
  const outlay = last.total * purchase.price
  const when =
    first === last
      ? `by ${formatDate(first.week)}`
      : `with the first ${formatNumber(first.total)} by ${formatDate(first.week)} and all by ${formatDate(last.week)}`
  const advice = `Buy ${counted(last.total, 'module')} for ${formatMoney(outlay, currency)}, ${when}.`
  if (!today) return [advice, `Today's ${counted(purchase.owned, 'module')} cannot meet the hubs' minimums.`]
  const saving = pairedDifference(runningCosts(today), runningCosts(chosen))
  const repays =
    saving.mean >= outlay
      ? 'That repays the purchase within these weeks.'
      : `These weeks repay ${formatShare(share(saving.mean, outlay))} of the purchase. At that rate it repays in ` +
        `${counted(Math.ceil((span.weeks * outlay) / saving.mean), 'week')}, and later if this is your busy season.`
  return [
    advice,
    `Over the ${counted(span.weeks, 'week')} from ${formatDate(span.from)} they save ${formatMoney(saving.mean, currency)} ` +
      `(${formatNumber(saving.low)} to ${formatNumber(saving.high)}), and overflow goes from ${formatShare(riskOf(today), 1)} ` +
      `of hub-days to ${formatShare(riskOf(chosen), 1)}.`,
    repays,
  ]
}

function adviseKeeping(today: FleetPlan, plans: readonly FleetPlan[], { span, purchase, currency }: About): string[] {
  const most = Math.max(...today.atHubs)
  const spare = purchase.owned - most
  const weeks = `the ${counted(span.weeks, 'week')} from ${formatDate(span.from)}`
  const busiest = formatDate(addWeeks(span.from, today.atHubs.indexOf(most)))
  const headlines = [
    spare > 0
      ? `Buy no modules: ${formatNumber(spare)} of your ${formatNumber(purchase.owned)} ${spare === 1 ? 'is' : 'are'} spare throughout ${weeks}.`
      : `Buy no modules for ${weeks}, although none is spare.`,
    `The hubs hold at most ${counted(most, 'module')}, first in the week of ${busiest}, and parcels overflow on ` +
      `${formatShare(riskOf(today), 1)} of hub-days.`,
  ]
  const next = plans.find(({ size }) => size > today.size)
  if (!next) return headlines
  const saving = Math.max(0, pairedDifference(runningCosts(today), runningCosts(next)).mean)
  if (next.bought.every((modules) => modules === 0)) return [...headlines, 'More modules would stay at the depot.']
  return [
    ...headlines,
    `${formatNumber(next.size - today.size)} more would save about ${formatMoney(saving, currency)}, which does not clearly beat ` +
      `these weeks' ${formatMoney(writeOff(next, purchase), currency)} share of the price.`,
  ]
}

function sizeTable(rows: readonly StudyRow[], { weeks }: Span): StudyTable {
  return {
    title: `Cost and overflow over ${counted(weeks, 'week')}, by fleet size`,
    note: "Running is holding, moves and overflow. Write-off is these weeks' share of the purchase. Overflow is a share of hub-days.",
    columns: [
      { key: 'fleet', label: 'Fleet', unit: 'modules' },
      { key: 'buy', label: 'Buy', unit: 'number' },
      { key: 'running_cost', label: 'Running', unit: 'money' },
      { key: 'write_off', label: 'Write-off', unit: 'money' },
      { key: 'total_cost', label: 'Total', unit: 'money' },
      { key: 'overflow_risk', label: 'Overflow', unit: 'share' },
      { key: 'remark', label: 'Remark', unit: 'text' },
    ],
    rows,
  }
}

function deliveryTable(rows: readonly Delivery[]): StudyTable {
  return {
    title: 'When the new modules are needed',
    columns: [
      { key: 'week', label: 'At the depot by', unit: 'date' },
      { key: 'modules', label: 'Modules', unit: 'modules' },
      { key: 'total', label: 'Modules so far', unit: 'modules' },
    ],
    rows,
  }
}

function chartsOf(
  rows: readonly Readonly<Record<'fleet' | 'total_cost' | 'running_cost' | 'overflow_risk', number>>[],
  chosen: FleetPlan,
  { from }: Span,
  { owned }: Purchase,
): StudyChart[] {
  const x = { label: 'Fleet', unit: 'modules' } as const
  const bySize = (name: string, key: keyof (typeof rows)[number]): ChartSeries => ({
    name,
    points: rows.map((row) => ({ x: row.fleet, y: row[key] })),
  })
  const byWeek = (name: string, values: readonly number[]): ChartSeries => ({
    name,
    points: values.map((y, week) => ({ x: addWeeks(from, week), y })),
  })
  return [
    {
      kind: 'lines',
      title: 'Cost by fleet size',
      x,
      y: { label: 'Cost', unit: 'money' },
      series: [
        bySize('With the write-off', 'total_cost'),
        { ...bySize('Running only', 'running_cost'), companionOf: 'With the write-off' },
      ],
    },
    {
      kind: 'lines',
      title: 'Overflow by fleet size',
      x,
      y: { label: 'Hub-days with overflow', unit: 'share' },
      series: [bySize('Overflow', 'overflow_risk')],
    },
    {
      kind: 'steps',
      title: 'Modules in use with the advised fleet',
      x: { label: 'Week of', unit: 'date' },
      y: { label: 'Modules', unit: 'modules' },
      series: [
        byWeek('At hubs', chosen.atHubs),
        byWeek(
          'Owned today',
          chosen.atHubs.map(() => owned),
        ),
      ],
    },
  ]
}
