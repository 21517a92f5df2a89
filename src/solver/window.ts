/** The problem that a method solves, and its result. To *price* a stock is to evaluate its expected cost exactly. */
import type { Week } from '../model/calendar'
import type { Network } from '../model/network'
import type { StopReason } from '../model/plan'
import { msg } from '../model/message'
import { InputError } from '../model/problems'
import type { ScenarioWeek } from '../model/scenarios'
import type { Trip, WaitingWork } from '../model/trips'
import type { Deadline } from './engine/program'
import type { CellOperations } from './operations'

/** Modules at each site, in the order of the network's sites. */
export type Stock = Int32Array

/** What stays the same from one window to the next. */
export interface Instance {
  readonly network: Network
  readonly cells: readonly CellOperations[]
  /** By scenario. */
  readonly probabilities: readonly number[]
  /** Plans within the gap differ by less than sampling error, so one that moves few modules is preferred. */
  readonly isSample?: boolean
}

export interface WindowWeek {
  readonly demand: ScenarioWeek
  /** By hub: the fewest and the most modules that it may hold. */
  readonly least: Int32Array
  readonly most: Int32Array
  /** How many times the week's holding and recourse count: 1, plus the tail in the last week. */
  readonly repeats: number
  /** By hub: 1 where nothing may be pooled into it. By default, the hubs whose maximum is 0. */
  readonly shut?: Uint8Array
  /** In place of the window's. */
  readonly moveCap?: number
  /** Set for a stage past the lookahead: the weeks that it stands for, and those in which its moves can be made. */
  readonly stage?: { readonly from: Week; readonly to: Week; readonly moveWeeks: readonly Week[] }
}

export function isShut({ shut, most }: WindowWeek, hub: number): boolean {
  return shut ? shut[hub] === 1 : most[hub] === 0
}

export interface Window {
  readonly weeks: readonly WindowWeek[]
  readonly start: Stock
  /** False for the first deployment, where modules reach any site for nothing. */
  readonly movesCost: boolean
  /** Where it sees past its lookahead: the last week that it sees. */
  readonly seesTo?: Week
  /** With a van, leaves the trips out, for a solve that is wanted only for its bound. */
  readonly isRelaxed?: boolean
  /** Modules a week, or Infinity. */
  readonly moveCap: number
  /** By week: the stocks of a plan to stay near. Of the plans within the gap, one that differs little is preferred. */
  readonly near?: readonly (Stock | undefined)[]
  /** That plan's moves in the first week, which are kept too where the gap allows. */
  readonly nearMoves?: readonly Transfer[]
  /** With a van, that plan's trips in the first week. */
  readonly nearTrips?: readonly Trip[]
  /** A lower bound from an earlier solve of this window, under the same or looser limits. */
  readonly knownBound?: number
}

/** Modules moved between two sites, by their indices. */
export interface Transfer {
  readonly from: number
  readonly to: number
  readonly modules: number
}

/** What a stock is expected to cost in pooling and consignment over one week, and where. */
export interface WeekRecourse {
  readonly pooling: number
  readonly consignment: number
  readonly riderKm: number
  readonly courierKm: number
  /** By hub. */
  readonly consignedM3: Float64Array
  /** By hub: the expected number of days on which it consigns anything. */
  readonly overflowDays: Float64Array
  /** Hubs by their indices. */
  readonly pooled: readonly { readonly from: number; readonly to: number; readonly m3: number }[]
}

/** A feasible plan for a window, priced exactly. Only its first week is ever carried out. */
export interface WindowPlan {
  readonly cost: number
  readonly stocks: readonly Stock[]
  readonly firstTransfers: readonly Transfer[]
  readonly firstRecourse: WeekRecourse
  /** With a van. `cost` then has the real cost of every week's trips, and the first transfers are read off them. */
  readonly trips?: WindowTrips
}

export interface WindowTrips {
  readonly first: readonly Trip[]
  /** Of all the window's weeks. */
  readonly cost: number
  readonly waiting?: WaitingWork
  /** What the solver's own plan costs, with moves at `movePrices`. */
  readonly relaxedCost?: number
}

export interface WindowProgress {
  readonly best?: WindowPlan
  /** No plan for the window costs less. */
  readonly bound: number
}

export type WindowResult =
  | { readonly stop: Exclude<StopReason, 'interrupted'>; readonly best: WindowPlan; readonly bound: number }
  | { readonly stop: 'infeasible' }

export interface WindowControl {
  readonly gap: number
  readonly deadline: Deadline
  /** Called with each better plan or bound. Await it where possible, so that the report is sent before more long work. */
  onProgress(progress: WindowProgress): Promise<void>
}

/** Modules more, or fewer, at a few sites. */
export type StockChange = readonly { readonly site: number; readonly modules: number }[]

export interface PricedChange {
  /** The week's pooling and consignment. */
  readonly recourse: number
  /** For each of the change's sites: the expected number of days on which it consigns anything. */
  readonly overflowDays: readonly number[]
}

/** A way to solve the windows of one plan, in order. */
export interface SolveMethod {
  /** Call it before `solve`. Throws an `InputError` if the window is too large for the method. */
  prepare(window: Window): Promise<void>
  solve(window: Window, control: WindowControl): Promise<WindowResult>
  /** Evaluates the recourse of any stock exactly, even one outside the week's limits. */
  price(week: WindowWeek, stock: Stock): Promise<WeekRecourse>
}

/** A smaller gap is lost in rounding error. */
export const MIN_GAP = 1e-9

/** Less volume than this is rounding error. */
export const NEGLIGIBLE_M3 = 1e-9

export function capIn({ weeks, moveCap }: Window, week: number): number {
  return weeks[week].moveCap ?? moveCap
}

/** The week to plan and its lookahead, without any stages. */
export function detailedWeeks({ weeks }: Window): WindowWeek[] {
  return weeks.filter(({ stage }) => !stage)
}

export function givenStock({ sites }: Network): Stock {
  const fleet = sites.reduce((sum, site) => sum + site.modules, 0)
  if (fleet >= 2 ** 31) throw new InputError(msg('solver.fleet-too-large', { modules: fleet }))
  return Int32Array.from(sites, (site) => site.modules)
}

export function holdingCost({ sites }: Network, stock: Stock): number {
  return sites.reduce((cost, site, index) => cost + site.holding_cost * stock[index], 0)
}

/** Σ over sites of max(0, after − before), which `max_moved_per_week` caps. */
export function modulesMoved(before: Stock, after: Stock): number {
  return after.reduce((moved, modules, site) => moved + Math.max(0, modules - before[site]), 0)
}

export function fleetSize(stock: Stock): number {
  return stock.reduce((sum, modules) => sum + modules, 0)
}
