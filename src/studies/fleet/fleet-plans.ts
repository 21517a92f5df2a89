/** Plans the same weeks with fleets of different sizes. */
import { indexOfLargest } from '../../demand/forecast/statistics'
import { InputError } from '../../model/problems'
import { MAX_MODULES } from '../../model/settings'
import { sum } from '../../model/statistics'
import { MoveCosts } from '../../solver/moves/move-costs'
import { fleetSize, givenStock, type Stock } from '../../solver/window'
import type { Tell } from '../study'
import { withStock } from '../variants'
import { freshOutcomes, type Outcomes, type Sampler } from '../../planning/check/fresh'
import { courseOfDecisions, roll, type Decision, type Horizon } from '../rolling'

export interface FleetPlan {
  /** Never more than the fleet owned and the bought modules that the plan uses. */
  readonly size: number
  /** By week. */
  readonly atHubs: readonly number[]
  /** By week: how many bought modules must have arrived. */
  readonly bought: readonly number[]
  readonly gaps: readonly number[]
  /** On fresh scenarios, the same for every size. */
  readonly outcomes: Outcomes
}

/** A plan with more modules than the hubs could ever take, from which every smaller fleet's starts out. */
export interface AmplePlan {
  readonly size: number
  readonly decisions: readonly Decision[]
}

export class FleetPlanner {
  readonly owned: number
  private readonly start: Stock
  private readonly hubCount: number
  /** Where bought modules arrive: the fullest depot. */
  private readonly intake: number

  constructor(
    private readonly horizon: Horizon,
    private readonly sampler: Sampler,
    private readonly samples: number,
  ) {
    const { network } = horizon.instance
    this.start = givenStock(network)
    this.owned = fleetSize(this.start)
    this.hubCount = network.hubs.length
    this.intake = this.hubCount + indexOfLargest([...this.start.subarray(this.hubCount)])
  }

  async planAmple(tell: Tell): Promise<AmplePlan> {
    const { hubs, rules } = this.horizon.instance.network
    const ruled = rules.map((rule) => Math.max(rule.min_modules ?? 0, rule.max_modules ?? 0))
    const size = this.owned + Math.min(MAX_MODULES, sum(hubs.map((hub) => hub.max_modules)) + sum(ruled))
    return { size, decisions: await this.decide(this.startWith(size), tell) }
  }

  /** The fleet beyond which more modules would stay at the depot. It is never less than the one owned. */
  enough({ size, decisions }: AmplePlan): number {
    return Math.max(this.owned, size - Math.min(...decisions.map(({ stocks }) => stocks[0][this.intake])))
  }

  /** Null if so few modules cannot meet the hubs' minimums. */
  async plan(size: number, ample: AmplePlan, tell: Tell): Promise<FleetPlan | null> {
    const { network } = this.horizon.instance
    const start = this.startWith(size, ample.decisions[0].stocks[0])
    let decisions: Decision[]
    try {
      decisions = await this.decide(start, tell, this.unaffected(ample, start))
    } catch (error) {
      if (error instanceof InputError && size < this.enough(ample)) return null
      throw error
    }
    const extra = Math.max(0, size - this.owned)
    let needed = 0
    const bought = decisions.map(({ stocks }) => (needed = Math.max(needed, extra - stocks[0][this.intake])))
    const course = courseOfDecisions(network, decisions)
    const fixedCost = course.fixedCost + this.retirementCost(start) - this.idleCost(extra - needed)
    await tell('pricing on fresh scenarios')
    return {
      size: size - (extra - needed),
      atHubs: course.stocks.map((stock) => sum(stock.subarray(0, this.hubCount))),
      bought,
      gaps: decisions.map(({ gap }) => gap),
      outcomes: freshOutcomes(this.sampler, this.samples, [{ ...course, fixedCost }])[0],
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
    return modules * this.horizon.instance.network.sites[this.intake].holding_cost * this.horizon.weeks
  }

  private decide(start: Stock, tell: Tell, decided?: readonly Decision[]): Promise<Decision[]> {
    const { instance } = this.horizon
    return roll(
      { ...this.horizon, instance: { ...instance, network: withStock(instance.network, start) } },
      tell,
      decided,
    )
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
      const atHubs = [...stock.subarray(0, this.hubCount)]
      stock[indexOfLargest(atHubs.map((held, hub) => (held > 0 ? held - wanted[hub] + 1e-6 * held : -Infinity)))]--
    }
    return stock
  }

  /** Modules given up at hubs still have to be taken to the nearest depot. */
  private retirementCost(start: Stock): number {
    const { network } = this.horizon.instance
    const costs = new MoveCosts(network, true)
    const toDepot = (hub: number): number =>
      Math.min(...network.depots.map((_, at) => costs.between(hub, this.hubCount + at)))
    return sum(network.hubs.map((_, hub) => (this.start[hub] - start[hub]) * toDepot(hub)))
  }

  /**
   * The ample plan's first weeks, for as long as the smaller fleet could have followed their whole windows. They are
   * its best too, which saves their solves and keeps the solver's gap out of the comparison.
   */
  private unaffected(ample: AmplePlan, start: Stock): Decision[] {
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
