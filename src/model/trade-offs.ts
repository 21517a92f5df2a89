/** Cost against risk, and cost against the modules moved: curves of plans, from which a planner picks one. */
import type { Estimate, Move } from './plan'
import { median } from './statistics'
import type { StudyResult } from './study'

export const TRADE_OFFS = ['risk-target', 'fewer-moves'] as const
export type TradeOffKind = (typeof TRADE_OFFS)[number]

export type TradeOffQuestion =
  /** The most hub-days that may overflow, as a fraction. */
  { readonly kind: 'risk-target'; readonly target: number } | { readonly kind: 'fewer-moves' }

/** The plan made at one consignment price. Costs and risk are on fresh scenarios. */
export interface RiskPoint {
  readonly price: number
  readonly overflow_risk: Estimate
  /** Holding and pooling for a week, with the moves spread over the weeks that the plan weighs. */
  readonly weekly_cost: number
  /** The same with consignment, at the network's own prices whatever the point's. */
  readonly weekly_cost_with_overflow: number
  readonly modules_at_hubs: number
  readonly moved: number
  readonly gap: number
}

/** The plan made under one cap on the modules moved a week. */
export interface MovesPoint {
  /** Null for the plan with no cap but the network's own. */
  readonly cap: number | null
  /** In the first week, as are the `moves` and the risk. */
  readonly moved: number
  /** Of the first window, its tail included, which is what a plan minimises. */
  readonly cost: number
  readonly gap: number
  readonly overflow_risk: number
  readonly moves: readonly Pick<Move, 'from' | 'to' | 'modules'>[]
}

/** It is shown like a study's result. The rows of its first table are its points, in order. */
export type TradeOff = StudyResult & {
  /** The point to start from. Null if none answers the question. */
  readonly suggested: number | null
} & (
    | {
        readonly study: 'risk-target'
        readonly target: number
        readonly own_price: number
        /** Whether every hub's price is the setting `consignment_cost`. */
        readonly follows_setting: boolean
        /** Where it was derived: the period that the prices are for, which must be set along with one. */
        readonly derived_period_hours?: number
        readonly points: readonly RiskPoint[]
      }
    | { readonly study: 'fewer-moves'; readonly points: readonly MovesPoint[] }
  )

/** The network's consignment price. Where hubs have prices of their own, it is their median. */
export function ownPrice(hubs: readonly { readonly consignment_cost: number }[]): number {
  return median(hubs.map((hub) => hub.consignment_cost))
}

/** A hub's price once the network's has gone from `own` to `price`. Dearer hubs stay dearer, in proportion. */
export function repriced(hubPrice: number, own: number, price: number): number {
  return hubPrice === own || own === 0 ? price : (hubPrice * price) / own
}
