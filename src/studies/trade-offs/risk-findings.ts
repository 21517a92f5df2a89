/** The headlines, table and chart of the search for a risk target. */
import type { Week } from '../../model/calendar'
import { calendarCapIn, moveCapIn } from '../../model/crew-calendar'
import { money, msg, someOf, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { HALF_A_CENT } from '../../model/precision'
import type { StudyChart } from '../../model/study'
import { ownPrice, type RiskPoint, type TradeOff } from '../../model/trade-offs'
import type { PlanInput } from '../../planning/prepared-case'
import { stockLimits } from '../../solver/stock-limits'
import { applicable, axis, column, GAP, OVERFLOW_RISK } from '../findings'
import { modulesMovedIn, tradeOffHeader } from './curve'
import type { UnseenScenarios } from './unseen'

interface Search {
  readonly input: PlanInput
  readonly networkName: string
  readonly unseen: UnseenScenarios
  readonly target: number
  /** By price. */
  readonly points: readonly RiskPoint[]
  /** The plan at the highest price. */
  readonly dearest: Plan
}

/** Fewer held-out scenarios than this say little of a risk. */
const MIN_HELD_OUT = 20
/** A risk of more than this many times the target would squeeze the points that matter into a corner of the chart. */
const MAX_TARGETS_CHARTED = 10

/** "2%", "0.25%" */
function percent(share: number): Message {
  return msg('risk-target.share', { share, isTiny: share > 0 && share < 5e-5 })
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
  const columns = [
    column('price', 'money', { decimals: points.every(({ price }) => Number.isInteger(price)) ? 0 : 2 }),
    OVERFLOW_RISK,
    column('meets_target', 'text'),
    column('weekly_cost', 'money'),
    column('weekly_cost_with_overflow', 'money'),
    column('modules_at_hubs', 'modules'),
    column('moved', 'modules'),
    GAP,
  ]
  const { hubs, settings } = input.network
  const { count, isHeldOut } = unseen
  const isVaried = hubs.some((hub) => hub.consignment_cost !== own_price)
  return {
    ...tradeOffHeader(input, networkName, dearest),
    study: 'risk-target',
    title: msg('risk-target.title'),
    question: msg('risk-target.question', { target: percent(target) }),
    headlines: meeting < 0 ? outOfReach(search) : reached(search, points[meeting]),
    target,
    own_price,
    points,
    rows,
    follows_setting: !isVaried && own_price === settings.consignment_cost,
    suggested: meeting < 0 ? null : meeting,
    tables: [{ title: msg('risk-target.table'), columns, rows }],
    charts: [chartOf(search)],
    notes: applicable([
      msg('risk-target.note.price'),
      isHeldOut
        ? msg('risk-target.note.held-out', { count, kept: unseen.scenarios.names.length })
        : msg('risk-target.note.fresh', { count }),
      msg('risk-target.note.cost', { price: money(own_price, settings.currency) }),
      isVaried && msg('risk-target.note.varied'),
      msg('study.gap-is-proven'),
    ]),
    warnings: applicable([
      isHeldOut && count < MIN_HELD_OUT && msg('risk-target.few-held-out', { count }),
      ...(input.warnings ?? []),
    ]),
  }
}

function reached({ input, unseen: { count, isHeldOut }, target, points }: Search, chosen: RiskPoint): Message[] {
  const { currency, parcel_m3, module_m3, period_hours } = input.network.settings
  const present = points.find(({ price }) => price === ownPrice(input.network.hubs))!
  const { price } = chosen
  const { mean, low, high } = chosen.overflow_risk
  const isPresent = chosen === present
  const more = chosen.weekly_cost - present.weekly_cost
  const change = { amount: Math.abs(more), sign: Math.abs(more) < HALF_A_CENT ? 'same' : more > 0 ? 'more' : 'less' }
  const dearer = chosen.weekly_cost_with_overflow - present.weekly_cost_with_overflow
  const presentRisk = percent(present.overflow_risk.mean)
  return applicable([
    msg('risk-target.met', {
      isPresent,
      price,
      currency,
      target: percent(target),
      risk: percent(mean),
      count,
      isHeldOut,
    }),
    msg('risk-target.per-parcel', { hours: period_hours, price: (price * parcel_m3) / module_m3, currency }),
    !isPresent && msg('risk-target.present-price', { price: present.price, risk: presentRisk, currency, ...change }),
    price < present.price && dearer >= HALF_A_CENT && msg('risk-target.dearer-in-all', { dearer, currency }),
    chosen === points[0] && msg('risk-target.hardly-binds'),
    high > target && msg('risk-target.sampling-error', { low: percent(low), high: percent(high) }),
  ])
}

function outOfReach({ input: { network }, unseen: { isHeldOut }, target, points, dearest }: Search): Message[] {
  const { price, overflow_risk } = points.at(-1)!
  const { currency } = network.settings
  const planned = dearest.overflow_risk
  return applicable([
    msg('risk-target.missed', { target: percent(target), price, currency, risk: percent(overflow_risk.mean) }),
    ...obstacles(network, dearest),
    planned <= target && msg('risk-target.unseen-peaks', { isNone: planned === 0, risk: percent(planned), isHeldOut }),
  ])
}

/** What keeps modules from the hubs that overflow, however dear overflow is. */
function obstacles(network: Network, plan: Plan): Message[] {
  const { hubs, depots, settings } = network
  const full = new Set<string>()
  const capped = new Set<Week>()
  let lacksModules = false
  plan.weeks.forEach(({ week, modules, hubs: outlooks }, index) => {
    const { most } = stockLimits(network, week)
    hubs.forEach(({ id, name }, hub) => {
      if (outlooks[id].overflow_risk === 0) return
      if (modules[id] >= most[hub]) return void full.add(name)
      lacksModules ||= depots.every((depot) => modules[depot.id] === 0)
      if (modulesMovedIn(plan, index) === moveCapIn(settings, week)) capped.add(week)
    })
  })
  const byCalendar = [...capped].filter((week) => calendarCapIn(settings, week) !== undefined)
  return applicable([
    full.size > 0 && msg('risk-target.hubs-full', { hubs: someOf([...full], 4), count: full.size }),
    lacksModules && msg('risk-target.fleet-used-up'),
    byCalendar.length > 0 && msg('risk-target.calendar-used-up', { week: byCalendar[0] }),
    capped.size > byCalendar.length && msg('risk-target.cap-used-up', { cap: settings.max_moved_per_week! }),
  ])
}

function chartOf({ points, target }: Search): StudyChart {
  // Of the plans that share a risk, only the cheapest is drawn.
  const all = points
    .map(({ overflow_risk, weekly_cost }) => ({ x: overflow_risk.mean, y: weekly_cost }))
    .sort((a, b) => a.x - b.x || a.y - b.y)
    .filter(({ x }, at, sorted) => x !== sorted[at - 1]?.x)
  const near = all.filter(({ x }) => x <= MAX_TARGETS_CHARTED * target)
  const curve = near.length >= 3 ? near : all
  const series = [
    {
      name: msg('risk-target.series.meets', { target: percent(target) }),
      points: curve.filter(({ x }) => x <= target),
    },
    { name: msg('risk-target.series.misses'), points: curve.filter(({ x }) => x > target) },
  ]
  const x = axis('overflow_days', 'share', { decimals: 2 })
  return { kind: 'lines', title: msg('risk-target.chart'), x, y: axis('weekly_cost', 'money'), series }
}
