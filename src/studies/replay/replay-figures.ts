/** A replay's figures: a row for each policy, and the lower bound on them all. */
import { range, sum } from 'd3-array'
import { msg, type Message } from '../../model/message'
import { HALF_A_CENT } from '../../model/precision'
import type { Network } from '../../model/network'
import { gapBetween, type Estimate } from '../../model/plan'
import { share } from '../../model/statistics'
import type { StudyRow } from '../../model/study'
import { catchUpWeek } from '../../planning/yardsticks'
import { estimate } from '../../planning/check/estimate'
import type { Foresight } from './foresight'
import type { Bill } from './replay-bill'
import { POLICIES, type Policy, type ReplayedWeek } from './replay-week'

export const nameOf = (policy: Policy): Message => msg('replay.policy', { policy })
/** A rule's name as it is written within a sentence. */
export const ruleName = (policy: Policy): Message => msg('replay.rule', { policy })

/** Consecutive weeks are correlated, so the interval is taken over stretches of about a month. */
const WEEKS_PER_STRETCH = 4
const MIN_STRETCHES = 3

interface Totals extends StudyRow {
  readonly total_cost: number
  readonly relocation_cost: number
  readonly overflow_risk: number
}

export interface PolicyRow extends Totals {
  readonly policy: Policy
  /** This policy's cost less ours. Null in our own row. */
  readonly our_saving: number | null
  readonly our_saving_low: number | null
  readonly our_saving_high: number | null
  readonly weeks_we_were_cheaper: number | null
  /** Null unless we are behind this policy only for what our further moves cost. */
  readonly one_off_cost: number | null
  readonly weekly_saving: number | null
  readonly repays_in_week: number | null
}

/** `total_cost` is the proven floor. Its parts and the other totals are those of the cheapest stocks found. */
export interface ForesightRow extends Totals {
  readonly found_cost: number
  /** 1 − total_cost/found_cost. */
  readonly gap: number
  readonly best_rule: Policy
  /** The best rule's cost less the floor: the most that any planning could have saved on it. */
  readonly room: number
  /** Our saving on the best rule ÷ `room`, so below 0 where that rule beat us. Null where there is no room. */
  readonly room_taken_share: number | null
}

export interface ReplayFigures {
  /** In the order of `POLICIES`. */
  readonly rows: readonly PolicyRow[]
  readonly ours: PolicyRow
  /** The cheapest first. */
  readonly rules: readonly PolicyRow[]
  readonly floor: ForesightRow
}

export function replayFigures(network: Network, weeks: readonly ReplayedWeek[], foresight: Foresight): ReplayFigures {
  const rows = POLICIES.map((policy) => rowOf(network, weeks, policy))
  const [ours, ...rules] = rows
  const [best] = rules.sort((a, b) => a.total_cost - b.total_cost)
  const found = totalsOf(network, weeks, foresight.bills)
  const room = Math.max(0, best.total_cost - foresight.floor)
  const floor = {
    ...found,
    total_cost: foresight.floor,
    found_cost: found.total_cost,
    gap: gapBetween(found.total_cost, foresight.floor),
    best_rule: best.policy,
    room,
    room_taken_share: room < HALF_A_CENT ? null : (best.total_cost - ours.total_cost) / room,
  }
  return { rows, ours, rules, floor }
}

export function isYetToRepay({ repays_in_week }: PolicyRow): boolean {
  return repays_in_week !== null
}

function savingsOn(weeks: readonly ReplayedWeek[], policy: Policy): number[] {
  return weeks.map(({ policies }) => policies[policy].total - policies.ours.total)
}

function rangeOfTotal(weekly: readonly number[]): Estimate | undefined {
  const count = Math.floor(weekly.length / WEEKS_PER_STRETCH)
  if (count < MIN_STRETCHES) return undefined
  const edge = (stretch: number): number => Math.round((stretch * weekly.length) / count)
  return estimate(range(count).map((stretch) => count * sum(weekly.slice(edge(stretch), edge(stretch + 1)))))
}

function totalsOf({ settings }: Network, weeks: readonly ReplayedWeek[], bills: readonly Bill[]): Totals {
  const total = (key: Exclude<keyof Bill, 'stock'>): number => sum(bills, (bill) => bill[key])
  const hubDays = sum(weeks, (week) => week.hubDays)
  return {
    total_cost: total('total'),
    holding_cost: total('holding'),
    relocation_cost: total('relocation'),
    pooling_cost: total('pooling'),
    consignment_cost: total('consignment'),
    modules_moved: total('moved'),
    ...(settings.van_modules !== undefined && { crew_days: total('crewDays') }),
    mean_modules: total('atHubs') / weeks.length,
    capacity: Math.max(...bills.map(({ atHubs }) => atHubs)),
    consigned_parcels: total('consignedM3') / settings.parcel_m3,
    overflow_risk: Math.min(1, share(total('overflowDays'), hubDays)),
  }
}

function rowOf(network: Network, weeks: readonly ReplayedWeek[], policy: Policy): PolicyRow {
  const bills = weeks.map(({ policies }) => policies[policy])
  const totals = totalsOf(network, weeks, bills)
  const savings = policy === 'ours' ? undefined : savingsOn(weeks, policy)
  const interval = savings && rangeOfTotal(savings)
  return {
    policy,
    name: nameOf(policy),
    ...totals,
    our_saving: savings ? sum(savings) : null,
    our_saving_share: savings ? share(sum(savings), totals.total_cost) : null,
    our_saving_low: interval?.low ?? null,
    our_saving_high: interval?.high ?? null,
    weeks_we_were_cheaper: savings?.filter((saving) => saving > 1e-6).length ?? null,
    ...repaymentOf(weeks, policy),
  }
}

/** Real weeks are uneven, so the weekly saving is their mean, where a plan's is its last week's. */
function repaymentOf(
  weeks: readonly ReplayedWeek[],
  policy: Policy,
): Pick<PolicyRow, 'one_off_cost' | 'weekly_saving' | 'repays_in_week'> {
  const behind = -sum(savingsOn(weeks, policy))
  const moves = sum(weeks, ({ policies }) => policies.ours.relocation - policies[policy].relocation)
  const weekly = (moves - behind) / weeks.length
  if (behind < HALF_A_CENT || weekly < HALF_A_CENT)
    return { one_off_cost: null, weekly_saving: null, repays_in_week: null }
  return { one_off_cost: moves, weekly_saving: weekly, repays_in_week: catchUpWeek(weeks.length, behind, weekly) }
}
