/** Finds the lowest consignment price whose plan meets a target for overflow, on scenarios that the plan has not seen. */
import { sum } from 'd3-array'
import type { Forecaster } from '../../demand/forecast/forecast'
import { typicalMovePrices } from '../../model/depot-trip'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan } from '../../model/plan'
import { median } from '../../model/statistics'
import { ownPrice, repriced, type RiskPoint, type TradeOff } from '../../model/trade-offs'
import { loadEngine } from '../../solver/engine/load-engine'
import { buildInstance } from '../../solver/horizon'
import type { PlanInput } from '../../planning/prepared-case'
import { makePlan } from '../../planning/rolling-plan'
import { largestGap, withSites } from '../variants'
import { modulesMovedIn, pointDetail, pointOptions, type CurveHost } from './curve'
import { MAX_TRIALS, nextPrice, roundPrice, type PriceRange, type PriceTrial } from './price-search'
import { riskFindings } from './risk-findings'
import { drawnAfresh, heldOut } from './unseen'

/** Prices are tried from a thousandth of what a module costs to keep and move, to a thousand times that. */
const PRICE_SPAN = 1000

function withPrice(network: Network, price: number): Network {
  const own = ownPrice(network.hubs)
  const hubs = network.hubs.map((hub) => ({ ...hub, consignment_cost: repriced(hub.consignment_cost, own, price) }))
  return withSites(network, hubs)
}

export async function findRiskTarget(
  input: PlanInput & { readonly forecaster?: Forecaster },
  target: number,
  { paths, networkName, report }: CurveHost,
): Promise<TradeOff> {
  const unseen = input.forecaster ? drawnAfresh(input, input.forecaster) : heldOut(input)
  const { scenarios } = unseen
  const { settings, hubs } = input.network
  const options = pointOptions(input.options)
  const { engine } = await loadEngine({ ...paths, engine: options.engine })
  const instance = buildInstance(unseen.network, scenarios)
  const own = ownPrice(hubs)
  const range = priceRange(input.network, own)
  const tried: (PriceTrial & { point: RiskPoint; plan: Plan })[] = []

  for (let price: number | undefined = own; price !== undefined; price = nextPrice(tried, target, range)) {
    const step = msg('risk-target.step', { price, currency: settings.currency })
    const reportDetail = (detail?: Message): Promise<void> =>
      report({ done: tried.length, total: MAX_TRIALS, step, detail })
    await reportDetail()
    const network = withPrice(unseen.network, price)
    const plan = await makePlan({ network, scenarios, options }, paths, ({ progress }) =>
      reportDetail(pointDetail(progress)),
    )
    await reportDetail(msg('risk-target.progress.testing', { isHeldOut: unseen.isHeldOut }))
    const meanOf = unseen.price(plan, { ...instance, network }, engine)
    const moves = sum(plan.weeks, ({ cost }) => cost.relocation)
    const weighedWeeks = plan.weeks.length + plan.weeks.at(-1)!.window.weeks - 1 + settings.tail_weeks
    const consignment = meanOf('consignment').mean
    const weekly_cost = (meanOf('cost').mean - consignment - moves) / options.weeks + moves / weighedWeeks
    const overflow_risk = meanOf('overflowRisk')
    const point = {
      price,
      overflow_risk,
      weekly_cost,
      weekly_cost_with_overflow: weekly_cost + (own > 0 ? (consignment * own) / price / options.weeks : 0),
      modules_at_hubs: plan.capacity,
      moved: sum(plan.weeks, (_, week) => modulesMovedIn(plan, week)),
      gap: largestGap(plan),
    }
    tried.push({ price, risk: overflow_risk.mean, isSaturated: plan.overflow_risk === 0, point, plan })
  }

  tried.sort((a, b) => a.price - b.price)
  const points = tried.map(({ point }) => point)
  return riskFindings({ input, networkName, unseen, target, points, dearest: tried.at(-1)!.plan })
}

function priceRange({ hubs, settings }: Network, own: number): PriceRange {
  const module = median(hubs.map((hub) => hub.holding_cost)) + typicalMovePrices(settings).fixed || 1
  return { least: roundPrice(module / PRICE_SPAN), most: Math.max(own, roundPrice(module * PRICE_SPAN)) }
}
