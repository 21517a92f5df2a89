import type { Week } from './calendar'
import type { Plan, WeekCost } from './plan'
import type { RecordedInput } from './recorded-input'

/** In the order in which they are listed. */
export const TOPICS = {
  'what-if': 'What-if',
  edits: 'Hand edits',
  rules: 'Rules',
  events: 'Events',
  shifts: 'Adopted',
  settings: 'Settings',
  options: 'Options',
  demand: 'Demand',
  hubs: 'Hubs',
  depots: 'Depots',
  cells: 'Cells',
  roster: 'Roster',
  distances: 'Road distances',
  stock: 'Starting stock',
} as const

export type Topic = keyof typeof TOPICS

export interface InputDifference {
  readonly topic: Topic
  /** The site, the cell or the move that it is about. */
  readonly subject?: string
  /** A setting, an option or a column. */
  readonly field?: string
  /** Null where that plan has no such thing. */
  readonly values: Pair<string | null>
}

export interface Side {
  readonly plan: Plan
  /** A `plan.json` of an earlier version has none. */
  readonly input?: RecordedInput
}

export type Pair<Value> = readonly [a: Value, b: Value]

export interface Figure {
  readonly name: keyof WeekCost | 'running' | 'overflow_risk' | 'moved' | 'at_hubs'
  readonly label: string
  readonly unit: 'money' | 'share' | 'modules'
  readonly values: Pair<number>
  /** Null for money in two currencies. */
  readonly difference: number | null
}

export interface Comparison {
  /** The weeks that both plans have. With none, their weeks are paired in order, as far as the shorter goes. */
  readonly weeks: readonly Pair<Week>[]
  readonly currencies: Pair<string>
  readonly verdict: 'same' | 'within-gaps' | 'cheaper' | 'dearer' | 'other-currency'
  readonly headline: string
  /** What to know before reading anything into the figures, a sentence each. */
  readonly caveats: readonly string[]
  /** Over the compared weeks. */
  readonly figures: readonly Figure[]
  readonly inputs: readonly InputDifference[]
}

export function both<From, To>([a, b]: Pair<From>, map: (one: From, side: 0 | 1) => To): Pair<To> {
  return [map(a, 0), map(b, 1)]
}

export interface SiteInPlan {
  /** After the week's moves. */
  readonly modules: number
  /** The share of a hub's days with overflow. */
  readonly risk?: number
  /** A hub's mean weekly peak, where the plan's input says how large a parcel is. */
  readonly peakParcels?: number
}

export interface SiteComparison {
  readonly id: string
  readonly name: string
  /** Null in a plan that does not have the site. */
  readonly values: Pair<SiteInPlan | null>
  /** B less A, with nothing at a site that a plan does not have. */
  readonly moreModules: number
  readonly moreRisk: number
  readonly differs: boolean
}

export interface MoveComparison {
  readonly from: string
  readonly to: string
  readonly modules: Pair<number>
}

export interface WeekComparison {
  /** Every site of either plan, with the largest differences first. */
  readonly sites: readonly SiteComparison[]
  /** Only those that differ. */
  readonly moves: readonly MoveComparison[]
}

/** Half a percentage point of a hub's days. Less is not worth a planner's look. */
export const TELLING_RISK = 0.005
