/** Plans the same weeks with fleets of different sizes. */
import { maxIndex, sum } from 'd3-array'
import { msg } from '../../model/message'
import type { Season } from '../../model/season'
import { InputError } from '../../model/problems'
import { MAX_MODULES } from '../../model/settings'
import { MoveCosts } from '../../solver/moves/move-costs'
import { fleetSize, givenStock, type Stock } from '../../solver/window'
import type { ReportDetail } from '../study-interface'
import { freshCosts, type BatchCosts } from '../../planning/check/fresh'
import { pricedByTheModule } from '../relocation'
import { decidedStocks, decideWeeks, type ForecastCase, type WeekDecision } from '../forecast-plan'
import { seasonOf } from './season'

export interface FleetPlan {
  /** Never more than the fleet owned and the bought modules that the plan uses. */
  readonly size: number
  readonly season: Season
  /** By week: how many bought modules must have arrived. */
  readonly bought: readonly number[]
  readonly gaps: readonly number[]
  /** On fresh scenarios, the same for every size. */
  readonly outcomes: BatchCosts
}

/** A plan with more modules than the hubs could ever take, which the plans of smaller fleets start from. */
export interface AmplePlan {
  readonly size: number
  readonly decisions: readonly WeekDecision[]
}

/** By week. */
export const modulesAtHubs = ({ season }: FleetPlan): number[] => season.weeks.map(({ modules }) => modules)

export class FleetPlanner {
  readonly owned: number
  private readonly start: Stock
  private readonly hubCount: number
  /** Where bought modules arrive: the fullest depot. */
  private readonly intake: number

  constructor(
    private readonly forecastCase: ForecastCase,
    private readonly samples: number,
  ) {
    const { network } = forecastCase.instance
    this.start = givenStock(network)
    this.owned = fleetSize(this.start)
    this.hubCount = network.hubs.length
    this.intake = this.hubCount + maxIndex(this.start.subarray(this.hubCount))
  }

  /** Null if today's fleet cannot meet the hubs' minimums. Where no fleet can, `planAmple` says why. */
  async planOwned(report: ReportDetail): Promise<WeekDecision[] | null> {
    try {
      return await decideWeeks(this.forecastCase, this.start, report)
    } catch (error) {
      if (error instanceof InputError) return null
      throw error
    }
  }

  /** It follows today's fleet for as long as that has a load to spare throughout its windows. */
  async planAmple(owned: readonly WeekDecision[], report: ReportDetail): Promise<AmplePlan> {
    const { hubs, rules } = this.forecastCase.instance.network
    const ruled = rules.map((rule) => Math.max(rule.min_modules ?? 0, rule.max_modules ?? 0))
    const size = this.owned + Math.min(MAX_MODULES, sum(hubs, (hub) => hub.max_modules) + sum(ruled))
    const load = this.forecastCase.instance.network.settings.van_modules ?? 1
    const short = owned.findIndex(({ stocks }) => stocks.some((stock) => stock[this.intake] < load))
    const shared = owned.slice(0, short < 0 ? undefined : short).map((decision) => ({
      ...decision,
      stocks: decision.stocks.map((stock) => stock.with(this.intake, stock[this.intake] + size - this.owned)),
    }))
    return { size, decisions: await decideWeeks(this.forecastCase, this.startWith(size), report, shared) }
  }

  /** The fleet beyond which more modules would stay at the depot. It is never less than the one owned. */
  enough({ size, decisions }: AmplePlan): number {
    return Math.max(this.owned, size - Math.min(...decisions.map(({ stocks }) => stocks[0][this.intake])))
  }

  /** Null if so few modules cannot meet the hubs' minimums. */
  async plan(size: number, ample: AmplePlan, report: ReportDetail): Promise<FleetPlan | null> {
    const start = this.startWith(size, ample.decisions[0].stocks[0])
    let decisions: WeekDecision[]
    try {
      decisions = await decideWeeks(this.forecastCase, start, report, this.unaffected(ample, start))
    } catch (error) {
      if (error instanceof InputError && size < this.enough(ample)) return null
      throw error
    }
    return this.price(size, decisions, report, start)
  }

  async price(
    size: number,
    decisions: readonly WeekDecision[],
    report: ReportDetail,
    start = this.start,
  ): Promise<FleetPlan> {
    const { network } = this.forecastCase.instance
    const extra = Math.max(0, size - this.owned)
    let needed = 0
    const bought = decisions.map(({ stocks }) => (needed = Math.max(needed, extra - stocks[0][this.intake])))
    const decided = decidedStocks(network, decisions)
    const fixedCost = decided.fixedCost + this.retirementCost(start) - this.idleCost(extra - needed)
    await report(msg('fleet.progress.pricing'))
    return {
      size: size - (extra - needed),
      season: seasonOf(this.forecastCase, size - (extra - needed), decisions),
      bought,
      gaps: decisions.map(({ gap }) => gap),
      outcomes: freshCosts(this.forecastCase, this.samples, [{ ...decided, fixedCost }])[0],
    }
  }

  /** The same plan, with more modules that stay at the depot. */
  withIdle(plan: FleetPlan, modules: number): FleetPlan {
    const holding = this.idleCost(modules)
    const outcomes = plan.outcomes.map((batch) =>
      batch.map((outcome) => ({ ...outcome, cost: outcome.cost + holding })),
    )
    return { ...plan, size: plan.size + modules, gaps: [], outcomes }
  }

  private idleCost(modules: number): number {
    return modules * this.forecastCase.instance.network.sites[this.intake].holding_cost * this.forecastCase.span.weeks
  }

  /** A smaller fleet gives up the depots' spares first, and then what the hubs hold beyond what is `wanted`. */
  private startWith(size: number, wanted: readonly number[] = []): Stock {
    const stock = this.start.slice()
    stock[this.intake] += Math.max(0, size - this.owned)
    let excess = this.owned - size
    for (let depot = stock.length - 1; depot >= this.hubCount && excess > 0; depot--) {
      const taken = Math.min(excess, stock[depot])
      stock[depot] -= taken
      excess -= taken
    }
    for (; excess > 0; excess--) {
      const atHubs = stock.subarray(0, this.hubCount)
      stock[maxIndex(atHubs, (held, hub) => (held > 0 ? held - wanted[hub] + 1e-6 * held : -Infinity))]--
    }
    return stock
  }

  /** Modules given up at hubs still have to be taken to the nearest depot. */
  private retirementCost(start: Stock): number {
    const { network } = this.forecastCase.instance
    const costs = new MoveCosts(pricedByTheModule(network), true)
    const toDepot = (hub: number): number =>
      Math.min(...network.depots.map((_, at) => costs.between(hub, this.hubCount + at)))
    return sum(network.hubs, (_, hub) => (this.start[hub] - start[hub]) * toDepot(hub))
  }

  /**
   * The ample plan's first weeks, for as long as the smaller fleet could have followed their whole windows. They are
   * optimal for it too, and reusing them saves their solves and keeps the solver's gap out of the comparison.
   */
  private unaffected(ample: AmplePlan, start: Stock): WeekDecision[] {
    const fewer = this.startWith(ample.size).map((modules, site) => modules - start[site])
    if (fewer.subarray(0, this.hubCount).some((modules) => modules > 0)) return []
    const shifted = ample.decisions.map((decision) => ({
      ...decision,
      stocks: decision.stocks.map((stock) => stock.map((modules, site) => modules - fewer[site])),
    }))
    const short = shifted.findIndex(({ stocks }) => stocks.some((stock) => stock.some((modules) => modules < 0)))
    return short < 0 ? shifted : shifted.slice(0, short)
  }
}
