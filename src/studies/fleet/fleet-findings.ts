/** The fleet study's headlines, tables and charts. */
import { addWeeks } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import type { Season } from '../../model/season'
import { share } from '../../model/statistics'
import type { Findings, StudyChart } from '../../model/study'
import { estimate, pairedDifference } from '../../planning/check/estimate'
import { batchMeans } from '../../planning/check/fresh'
import { applicable, axis, column, label, OVERFLOW, seriesOf } from '../findings'
import type { ForecastCase } from '../forecast-plan'
import type { StudySpan } from '../sample'
import { timeLimitWarnings } from '../solving'
import type { StudyCase } from '../study-interface'
import { modulesAtHubs, type FleetPlan } from './fleet-plans'
import { bestPurchase, runningCosts, totals, writeOff, type Purchase } from './purchase'
import { seasonFindings } from './season-findings'

const SIZE_COLUMNS = [
  column('fleet', 'modules'),
  column('buy', 'number'),
  column('running_cost', 'money'),
  column('write_off', 'money'),
  column('total', 'money', { key: 'total_cost' }),
  OVERFLOW,
  column('remark', 'text'),
]

const DELIVERY_COLUMNS = [
  column('needed_by', 'date', { key: 'week' }),
  column('modules', 'modules'),
  column('modules_so_far', 'modules', { key: 'total' }),
]

interface Advice extends StudySpan {
  readonly chosen: FleetPlan
  readonly purchase: Purchase
  readonly currency: string
}

const riskOf = ({ outcomes }: FleetPlan): number => estimate(batchMeans(outcomes, 'overflowRisk')).mean

/** The season with today's fleet, before any other has been tried. */
export function earlyFindings(span: StudySpan, season: Season): Findings {
  const shown = seasonFindings(season)
  return { ...span, ...shown, headlines: [msg('season.advice-to-come'), ...shown.headlines], rows: [], season }
}

/** `plans` come smallest first. */
export function fleetFindings(
  { network, tables }: StudyCase,
  { span, solving }: ForecastCase,
  plans: readonly FleetPlan[],
  purchase: Purchase,
  warnings: readonly Message[],
): Findings {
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
      capacity: Math.max(...modulesAtHubs(plan)),
      running_cost: estimate(runningCosts(plan)).mean,
      write_off: writeOff(plan, purchase),
      total_cost: total.mean,
      total_cost_low: total.low,
      total_cost_high: total.high,
      overflow_risk: riskOf(plan),
      is_advised: plan === chosen,
      remark: msg('fleet.remark', { isToday: plan === today, isAdvised: plan === chosen }),
    }
  })
  const advice = { ...span, chosen, purchase, currency }
  const isBuying = deliveries.length > 0
  const isLargerDearer = rows.some((row, at) => at > 0 && row.running_cost > 1.001 * rows[at - 1].running_cost)
  const gaps = plans.flatMap((plan) => plan.gaps)
  const season = seasonFindings(chosen.season)
  return {
    ...span,
    headlines: [
      ...(isBuying ? adviseBuying(advice, today, deliveries) : adviseKeeping(advice, plans)),
      ...season.headlines,
    ],
    rows,
    season: today?.season,
    advised_season: chosen === today ? undefined : chosen.season,
    tables: [
      { title: msg('fleet.table.sizes', span), note: msg('fleet.table.sizes-note'), columns: SIZE_COLUMNS, rows },
      ...(isBuying ? [{ title: msg('fleet.table.deliveries'), columns: DELIVERY_COLUMNS, rows: deliveries }] : []),
      ...season.tables,
    ],
    charts: [...chartsOf(rows), ...season.charts],
    notes: applicable([
      msg('fleet.note.scenarios', { count: chosen.outcomes.flat().length }),
      msg('fleet.note.write-off', { ...purchase, currency }),
      msg('fleet.note.advice'),
      isLargerDearer && msg('fleet.note.larger-is-dearer'),
      msg('fleet.note.dates'),
      ...season.notes,
    ]),
    warnings: applicable([
      ...warnings,
      tables.depots.length === 0 && msg('fleet.no-depot'),
      ...timeLimitWarnings(gaps, solving.gap),
    ]),
  }
}

function adviseBuying(
  { chosen, purchase, currency, from, weeks }: Advice,
  today: FleetPlan | undefined,
  deliveries: readonly { week: string; total: number }[],
): Message[] {
  const [first, last] = [deliveries[0], deliveries.at(-1)!]
  const outlay = last.total * purchase.price
  const order = { modules: last.total, outlay, currency, week: last.week }
  const buy =
    first === last
      ? msg('fleet.buy', order)
      : msg('fleet.buy-in-stages', { ...order, firstModules: first.total, firstWeek: first.week })
  if (!today) return [buy, msg('fleet.below-minimums', { owned: purchase.owned })]
  const saving = pairedDifference(runningCosts(today), runningCosts(chosen))
  const repayment = { repaid: share(saving.mean, outlay), weeks: Math.ceil((weeks * outlay) / saving.mean) }
  return [
    buy,
    msg('fleet.saving', { ...saving, currency, from, weeks, before: riskOf(today), after: riskOf(chosen) }),
    saving.mean >= outlay ? msg('fleet.repays-now') : msg('fleet.repays-later', repayment),
  ]
}

function adviseKeeping({ chosen, purchase, currency, from, weeks }: Advice, plans: readonly FleetPlan[]): Message[] {
  const { owned } = purchase
  const atHubs = modulesAtHubs(chosen)
  const most = Math.max(...atHubs)
  const headlines = [
    owned > most
      ? msg('fleet.keep', { spare: owned - most, owned, from, weeks })
      : msg('fleet.keep-all', { from, weeks }),
    msg('fleet.busiest-week', { most, week: addWeeks(from, atHubs.indexOf(most)), risk: riskOf(chosen) }),
  ]
  const next = plans.find(({ size }) => size > chosen.size)
  if (!next) return headlines
  if (next.bought.every((modules) => modules === 0)) return [...headlines, msg('fleet.more-would-be-idle')]
  const saving = pairedDifference(runningCosts(chosen), runningCosts(next)).mean
  if (saving <= 0) return [...headlines, msg('fleet.more-would-not-save', { more: next.size - chosen.size })]
  const larger = { more: next.size - chosen.size, saving, writeOff: writeOff(next, purchase), currency }
  return [...headlines, msg('fleet.more-would-not-pay', larger)]
}

function chartsOf(
  rows: readonly Record<'fleet' | 'total_cost' | 'running_cost' | 'overflow_risk', number>[],
): StudyChart[] {
  const x = axis('fleet', 'modules')
  const total = seriesOf(msg('fleet.series.total'), rows, 'fleet', 'total_cost')
  const running = { ...seriesOf(msg('fleet.series.running'), rows, 'fleet', 'running_cost'), companionOf: total.name }
  const risk = seriesOf(label('overflow'), rows, 'fleet', 'overflow_risk')
  return [
    { kind: 'lines', title: msg('fleet.chart.cost'), x, y: axis('cost', 'money'), series: [total, running] },
    { kind: 'lines', title: msg('fleet.chart.overflow'), x, y: axis('overflow_days', 'share'), series: [risk] },
  ]
}
