/** The few rules and limits that make a stretch of weeks impossible. */
import type { Week } from '../../model/calendar'
import { isRule, type Conflict, type LimitKind } from '../../model/conflict'
import type { Hub, Network } from '../../model/network'
import { MAX_MODULES } from '../../model/settings'
import { fleetSize, type Stock } from '../window'
import { canMeet, demandsOf, type Requirement, type Stretch } from './requirements'

/** Where more hubs than this take part with their own limits, those limits are named as one. */
const MAX_HUBS_NAMED = 6
const LIMIT_KINDS: readonly LimitKind[] = ['held', 'closed', 'minimum', 'maximum']

export interface FoundConflict extends Conflict {
  /** What each of the constraints demands, up to the week that cannot be planned. */
  readonly demands: readonly Requirement[]
}

export function withoutDemands({ demands: _demands, ...conflict }: FoundConflict): Conflict {
  return conflict
}

/** Undefined if everything can hold. */
export function findConflict(network: Network, whole: Stretch): FoundConflict | undefined {
  const all = demandsOf(network, whole)
  if (canMeet(network, whole, all, whole.weeks.length)) return undefined
  const weekCount = firstThat(1, whole.weeks.length, (count) => !canMeet(network, whole, all, count))
  const stretch = { ...whole, weeks: whole.weeks.slice(0, weekCount), limits: whole.limits?.slice(0, weekCount) }
  const isPossible = (some: readonly Requirement[]): boolean => canMeet(network, stretch, some, weekCount)
  const demands = irreducibleAmong(heaviestFirst(demandsOf(network, stretch), whole.start), isPossible)
  const constraints = demands.map(({ constraint }) => constraint)
  const conflict = { demands, constraints, week: whole.weeks[weekCount - 1] }
  const cap = constraints.find((constraint) => constraint.kind === 'cap')
  if (!cap && !constraints.some(({ kind }) => kind === 'fleet')) return conflict
  if (!cap) {
    const minimums = new Int32Array(network.hubs.length)
    for (const { hub, least } of all.flatMap(({ bounds }) => bounds)) {
      minimums[hub] = Math.max(minimums[hub], least[weekCount - 1])
    }
    return { ...conflict, neededModules: fleetSize(minimums) }
  }

  const isEnough = (modules: number): boolean => {
    const eased = all.map((one) => (one.constraint.kind === 'cap' ? { ...one, constraint: { ...cap, modules } } : one))
    return canMeet(network, whole, eased, whole.weeks.length)
  }
  const fleet = fleetSize(whole.start)
  return isEnough(fleet) ? { ...conflict, enoughMoves: firstThat(cap.modules + 1, fleet, isEnough) } : conflict
}

/** Rules for one hub that contradict each other in a week. Other hubs' limits and the fleet are left aside. */
export function findClash(network: Network, hub: Hub, week: Week): FoundConflict | undefined {
  const alone = { ...network, hubs: [hub] }
  const clash = findConflict(alone, { weeks: [week], start: Int32Array.of(0, MAX_MODULES), isDeployment: true })
  const place = network.hubs.indexOf(hub)
  const inNetwork = ({ constraint, bounds }: Requirement): Requirement => ({
    constraint,
    bounds: bounds.map((bound) => ({ ...bound, hub: place })),
  })
  return clash && { ...clash, demands: clash.demands.map(inNetwork) }
}

/** Those that ask for the most come first, so that few are needed to show the conflict. */
function heaviestFirst(demands: readonly Requirement[], start: Stock): Requirement[] {
  const weigh = ({ constraint, bounds }: Requirement): number => {
    if (constraint.kind === 'fleet' || constraint.kind === 'cap') return Number.MAX_SAFE_INTEGER
    const [{ hub, least, most }] = bounds
    const change = Math.max(0, Math.max(...least) - start[hub], start[hub] - Math.min(...most))
    return change + Math.max(...least) / (1 + Math.max(...least))
  }
  const weights = new Map(demands.map((demand) => [demand, weigh(demand)]))
  return demands.toSorted((a, b) => weights.get(b)! - weights.get(a)!)
}

/** The hubs' own limits of each kind first count as one, and are then narrowed to a few hubs where a few will do. */
function irreducibleAmong(
  demands: readonly Requirement[],
  isPossible: (some: readonly Requirement[]) => boolean,
): Requirement[] {
  const groups = new Map<Requirement, Requirement[]>()
  for (const kind of LIMIT_KINDS) {
    const members = demands.filter(({ constraint }) => constraint.kind === kind)
    groups.set(asOne(kind, members), members)
  }
  const singles = demands.filter(({ constraint }) => isRule(constraint) || constraint.kind === 'fleet')
  let found = irreducible([...singles, ...groups.keys()], isPossible)!
  for (const [group, members] of groups) {
    if (!found.includes(group)) continue
    const others = found.filter((demand) => demand !== group)
    const isPossibleWith = (some: readonly Requirement[]): boolean => isPossible([...others, ...some])
    const needed = firstThat(1, members.length, (count) => !isPossibleWith(members.slice(0, count)))
    const heaviest = members.slice(0, needed)
    const few = irreducible(heaviest, isPossibleWith, MAX_HUBS_NAMED)
    found = [...others, ...(few ?? [asOne(group.constraint.kind as LimitKind, heaviest)])]
  }
  const isShared = ({ constraint: { kind } }: Requirement): number => Number(kind === 'cap' || kind === 'fleet')
  return found.sort((a, b) => isShared(a) - isShared(b))
}

function asOne(kind: LimitKind, members: readonly Requirement[]): Requirement {
  const hubs = members.flatMap(({ constraint }) => ('hubs' in constraint ? constraint.hubs : []))
  return { constraint: { kind, hubs }, bounds: members.flatMap(({ bounds }) => bounds) }
}

/**
 * Of candidates that are impossible together, some that still are and need every member. The shortest impossible start
 * of the list ends in such a member; the rest are sought before it. Undefined if that takes more than `most`.
 */
function irreducible<Item>(
  candidates: readonly Item[],
  isPossible: (some: readonly Item[]) => boolean,
  most = Infinity,
): Item[] | undefined {
  const found: Item[] = []
  for (let left = candidates.length; isPossible(found); left--) {
    if (found.length === most) return undefined
    const isShown = (count: number): boolean => !isPossible([...found, ...candidates.slice(0, count)])
    // Members tend to be neighbours in the list, so the next one is tried before any search.
    if (isShown(left - 1)) left = firstThat(1, left - 1, isShown)
    found.unshift(candidates[left - 1])
  }
  return found
}

/** The least whole number from `low` to `high` that passes a test which `high` and all above the answer pass. */
function firstThat(low: number, high: number, passes: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2)
    if (passes(middle)) high = middle
    else low = middle + 1
  }
  return low
}
