/** Which fleet is worth its price. */
import { least } from 'd3-array'
import { estimate, pairedDifference } from '../../planning/check/estimate'
import type { FleetPlan } from './fleet-plans'
import { batchMeans } from '../../planning/check/fresh'

export interface Purchase {
  readonly owned: number
  readonly price: number
  /** The weeks over which a module is written off. */
  readonly life: number
  /** The weeks studied. */
  readonly weeks: number
}

/** The studied weeks' share of what the bought modules cost: bought × price × weeks ÷ life. */
export function writeOff({ size }: FleetPlan, { owned, price, life, weeks }: Purchase): number {
  return Math.max(0, size - owned) * price * Math.min(1, weeks / life)
}

/** By batch of fresh scenarios. */
export const runningCosts = ({ outcomes }: FleetPlan): number[] => batchMeans(outcomes, 'cost')

export function totals(plan: FleetPlan, purchase: Purchase): number[] {
  return runningCosts(plan).map((cost) => cost + writeOff(plan, purchase))
}

/** Money is spent only for a clear gain: the choice is the smallest fleet that the cheapest does not clearly beat. */
export function bestPurchase(
  plans: readonly FleetPlan[],
  purchase: Purchase,
): { cheapest: FleetPlan; chosen: FleetPlan } {
  const candidates = plans.filter(({ size }) => size >= purchase.owned).sort((a, b) => a.size - b.size)
  const cheapest = least(candidates, (plan) => estimate(totals(plan, purchase)).mean)!
  const isAsGood = (plan: FleetPlan): boolean =>
    pairedDifference(totals(plan, purchase), totals(cheapest, purchase)).low <= 1e-6
  return { cheapest, chosen: candidates.find(isAsGood)! }
}
