/** The search for a risk target, as a planner reads it. */
import { HALF_A_CENT } from '../../model/precision'
import { formatMoney } from '../../text/format'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { counted, listSome } from '../../model/problems'
import type { Settings } from '../../model/settings'
import type { ChartSeries, StudyChart, StudyTable } from '../../model/study'
import { ownPrice, type RiskPoint, type TradeOff } from '../../model/trade-offs'
import { stockLimits } from '../../solver/stock-limits'
import type { PlanInput } from '../../planning/rolling-plan'
import { GAP_COLUMN, GAP_NOTE, headerOf, modulesMovedIn } from './curve'
import type { Unseen } from './unseen'

interface Search {
  readonly input: PlanInput
  readonly networkName: string
  readonly unseen: Unseen
  readonly target: number
  /** By price. */
  readonly points: readonly RiskPoint[]
  /** The plan at the highest price. */
  readonly dearest: Plan
}

/** Fewer held-out scenarios than this say little of a risk. */
const MIN_TRUSTED = 20
/** A risk of more than this many times the target would squeeze the points that matter into a corner of the chart. */
const WIDEST_CHART = 10

/** "2%", "0.25%" */
function percent(share: number): string {
  return share > 0 && share < 5e-5 ? '<0.01%' : `${Number((100 * share).toFixed(2))}%`
}

export function riskFindings(search: Search): TradeOff {
  const { input, networkName, unseen, target, points, dearest } = search
  const own_price = ownPrice(input.network.hubs)
  const meeting = points.findIndex(({ overflow_risk }) => overflow_risk.mean <= target)
  const rows = points.map(({ overflow_risk: { mean, low, high }, ...point }) => ({
    ...point,
    overflow_risk: mean,
    overflow_risk_low: low,
    overflow_risk_high: high,
    meets_target: mean <= target,
  }))
  const table: StudyTable = {
    title: 'The plan at each price',
    columns: [
      {
        key: 'price',
        label: 'Price',
        unit: 'money',
        decimals: points.every(({ price }) => Number.isInteger(price)) ? 0 : 2,
      },
      { key: 'overflow_risk', label: 'Overflow risk', unit: 'share', decimals: 2 },
      { key: 'meets_target', label: 'Meets target', unit: 'text' },
      { key: 'weekly_cost', label: 'Cost a week', unit: 'money' },
      { key: 'weekly_cost_with_overflow', label: 'With overflow', unit: 'money' },
      { key: 'modules_at_hubs', label: 'At hubs', unit: 'modules' },
      { key: 'moved', label: 'Moved', unit: 'modules' },
      GAP_COLUMN,
    ],
    rows,
  }
  const isVaried = input.network.hubs.some((hub) => hub.consignment_cost !== own_price)
  return {
    ...headerOf(input, networkName, dearest),
    study: 'risk-target',
    title: 'Risk target',
    question: `What must overflow be priced at, for it to come on at most ${percent(target)} of hub-days?`,
    headlines: meeting < 0 ? outOfReach(search) : reached(search, points[meeting]),
    target,
    own_price,
    points,
    rows,
    follows_setting: !isVaried && own_price === input.network.settings.consignment_cost,
    suggested: meeting < 0 ? null : meeting,
    tables: [table],
    charts: [chartOf(search)],
    notes: [
      'The price is that of a module’s worth of parcels overflowing for one period. A higher one makes the plan keep more modules.',
      unseen.isHeldOut
        ? `With no history to draw from, ${unseen.count} of the network’s scenarios were held out. Each plan was made from the other ${unseen.scenarios.names.length}, and tested on those.`
        : `Each plan was tested on the same ${counted(unseen.count, 'fresh scenario')} from the forecast, which no plan was made from.`,
      'The cost a week is for modules, detours and moves, with the moves spread over the weeks that the plan weighs. It leaves out the price of overflow, so that the points compare. ' +
        `“With overflow” adds it at the present price of ${formatMoney(own_price, input.network.settings.currency)}, for every point.`,
      ...(isVaried
        ? ['Hubs differ in price. The price shown is the middle one, and the others change in proportion.']
        : []),
      GAP_NOTE,
    ],
    warnings: [
      ...(unseen.isHeldOut && unseen.count < MIN_TRUSTED
        ? [`Only ${counted(unseen.count, 'scenario')} could be held out, so these risks are rough.`]
        : []),
      ...(input.warnings ?? []),
    ],
  }
}

function reached({ input, unseen, target, points }: Search, chosen: RiskPoint): string[] {
  const money = (value: number): string => formatMoney(value, input.network.settings.currency)
  const present = points.find(({ price }) => price === ownPrice(input.network.hubs))!
  const { mean, low, high } = chosen.overflow_risk
  const more = chosen.weekly_cost - present.weekly_cost
  const change =
    Math.abs(more) < HALF_A_CENT ? 'the same' : `${money(Math.abs(more))} a week ${more > 0 ? 'more' : 'less'}`
  const dearer = chosen.weekly_cost_with_overflow - present.weekly_cost_with_overflow
  const tested = counted(unseen.count, `${unseen.isHeldOut ? 'held-out' : 'fresh'} scenario`)
  const lines = [
    `${chosen === present ? 'The present price' : 'A price'} of ${money(chosen.price)} meets the target of ${percent(target)}: ` +
      `overflow comes on ${percent(mean)} of hub-days, over ${tested}.`,
    describePrice(chosen.price, input.network.settings),
    chosen !== present &&
      `The present price of ${money(present.price)} gives ${percent(present.overflow_risk.mean)}. ` +
        `At the new one, modules, detours and moves cost ${change}.`,
    chosen.price < present.price &&
      dearer >= HALF_A_CENT &&
      `If overflow really costs the present price, the new plan is ${money(dearer)} a week dearer in all.`,
    chosen === points[0] && 'No lower price was found that misses it, so the target hardly binds.',
    high > target &&
      `Sampling error puts the risk between ${percent(low)} and ${percent(high)}. A higher price leaves a margin.`,
  ]
  return lines.filter((line) => line !== false)
}

function describePrice(price: number, { currency, parcel_m3, module_m3, period_hours }: Settings): string {
  const period = period_hours === 1 ? 'an hour' : period_hours === 24 ? 'a day' : `${period_hours} hours`
  const perParcel = formatMoney((price * parcel_m3) / module_m3, currency)
  return `That is for a module’s worth of parcels that find no room for ${period}, or ${perParcel} for each.`
}

function outOfReach({ input, unseen, target, points, dearest }: Search): string[] {
  const { price, overflow_risk } = points.at(-1)!
  const causes = obstacles(input.network, dearest)
  const unforeseen =
    (dearest.overflow_risk === 0
      ? 'The plan already has no overflow in its own scenarios, so no higher price would change it. '
      : `The plan overflows on ${percent(dearest.overflow_risk)} of hub-days in its own scenarios. `) +
    `The rest comes from peaks that they lack. ${unseen.isHeldOut ? 'Add more scenarios' : 'Raise scenario_count'}, so that it sees rarer ones.`
  return [
    `No price meets the target of ${percent(target)}. Even at ${formatMoney(price, input.network.settings.currency)}, ` +
      `overflow comes on ${percent(overflow_risk.mean)} of hub-days.`,
    ...causes,
    ...(dearest.overflow_risk <= target ? [unforeseen] : []),
  ]
}

/** What keeps modules from the hubs that overflow, however dear overflow is. */
function obstacles(network: Network, plan: Plan): string[] {
  const { hubs, depots, settings } = network
  const full = new Set<string>()
  let [lacksModules, isCapped] = [false, false]
  plan.weeks.forEach(({ week, modules, hubs: outlooks }, index) => {
    const { most } = stockLimits(network, week)
    hubs.forEach(({ id, name }, hub) => {
      if (outlooks[id].overflow_risk === 0) return
      if (modules[id] >= most[hub]) return void full.add(name)
      lacksModules ||= depots.every((depot) => modules[depot.id] === 0)
      isCapped ||= modulesMovedIn(plan, index) === settings.max_moved_per_week
    })
  })
  const causes = [
    full.size > 0 &&
      `${listSome([...full], 4)} ${full.size > 1 ? 'overflow with all the modules that they' : 'overflows with all the modules that it'} may hold. Raise the maximum, or ease the rule that sets it.`,
    lacksModules && 'No depot has a module left to send. The fleet study tells whether more would pay.',
    isCapped && `The cap of ${counted(settings.max_moved_per_week!, 'module')} moved a week is used up. Raise it.`,
  ]
  return causes.filter((cause) => cause !== false)
}

function chartOf({ points, target }: Search): StudyChart {
  // Of the plans that share a risk, only the cheapest is drawn.
  const all = points
    .map(({ overflow_risk, weekly_cost }) => ({ x: overflow_risk.mean, y: weekly_cost }))
    .sort((a, b) => a.x - b.x || a.y - b.y)
    .filter(({ x }, at, sorted) => x !== sorted[at - 1]?.x)
  const near = all.filter(({ x }) => x <= WIDEST_CHART * target)
  const curve = near.length >= 3 ? near : all
  const series: ChartSeries[] = [
    { name: `Meets ${percent(target)}`, points: curve.filter(({ x }) => x <= target) },
    { name: 'Misses', points: curve.filter(({ x }) => x > target) },
  ]
  return {
    kind: 'lines',
    title: 'Cost against risk, leaving out the price of overflow',
    x: { label: 'Hub-days with overflow', unit: 'share', decimals: 2 },
    y: { label: 'Cost a week', unit: 'money' },
    series,
  }
}
