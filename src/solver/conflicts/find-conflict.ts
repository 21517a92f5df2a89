/** Finds an irreducible infeasible subset (IIS) of the rules and limits over some weeks. */
import type { Week } from '../../model/calendar'
import { isRule, type Conflict, type LimitKind } from '../../model/conflict'
import type { Hub, Network } from '../../model/network'
import { MAX_MODULES } from '../../model/settings'
import { fleetSize, type Stock } from '../window'
import { canMeet, requirementsOf, type Requirement, type WeekSpan } from './requirements'

/** Where more hubs than this take part with their own limits, those limits are named as one. */
const MAX_HUBS_NAMED = 6
const LIMIT_KINDS: readonly LimitKind[] = ['held', 'closed', 'minimum', 'maximum']

export interface FoundConflict extends Conflict {
  /** What each of the constraints requires, up to the week that cannot be planned. */
  readonly requirements: readonly Requirement[]
}

export function withoutRequirements({ requirements: _requirements, ...conflict }: FoundConflict): Conflict {
  return conflict
}

/** Undefined if everything can hold. */
export function findConflict(network: Network, whole: WeekSpan): FoundConflict | undefined {
  const all = requirementsOf(network, whole)
  if (canMeet(network, whole, all, whole.weeks.length)) return undefined
  const weekCount = firstPassing(1, whole.weeks.length, (count) => !canMeet(network, whole, all, count))
  const span = { ...whole, weeks: whole.weeks.slice(0, weekCount), limits: whole.limits?.slice(0, weekCount) }
  const isFeasible = (some: readonly Requirement[]): boolean => canMeet(network, span, some, weekCount)
  const requirements = irreducibleAmong(tightestFirst(requirementsOf(network, span), whole.start), isFeasible)
  const constraints = requirements.map(({ constraint }) => constraint)
  const conflict = { requirements, constraints, week: whole.weeks[weekCount - 1] }
  const cap = constraints.find((constraint) => constraint.kind === 'cap')
  const has = (wanted: string): boolean => constraints.some(({ kind }) => kind === wanted)
  if (!cap && (has('calendar') || !has('fleet'))) return conflict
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
  return isEnough(fleet) ? { ...conflict, enoughMoves: firstPassing(cap.modules + 1, fleet, isEnough) } : conflict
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
  return clash && { ...clash, requirements: clash.requirements.map(inNetwork) }
}

/** Those that force the largest change come first, so that few are needed to show the conflict. */
function tightestFirst(requirements: readonly Requirement[], start: Stock): Requirement[] {
  const weigh = ({ bounds }: Requirement): number => {
    if (bounds.length === 0) return Number.MAX_SAFE_INTEGER
    const [{ hub, least, most }] = bounds
    const change = Math.max(0, Math.max(...least) - start[hub], start[hub] - Math.min(...most))
    return change + Math.max(...least) / (1 + Math.max(...least))
  }
  const weights = new Map(requirements.map((requirement) => [requirement, weigh(requirement)]))
  return requirements.toSorted((a, b) => weights.get(b)! - weights.get(a)!)
}

/** The hubs' own limits of each kind are first taken as one constraint, then narrowed to a few hubs if possible. */
function irreducibleAmong(
  requirements: readonly Requirement[],
  isFeasible: (some: readonly Requirement[]) => boolean,
): Requirement[] {
  const groups = new Map<Requirement, Requirement[]>()
  for (const kind of LIMIT_KINDS) {
    const members = requirements.filter(({ constraint }) => constraint.kind === kind)
    groups.set(asOne(kind, members), members)
  }
  const singles = requirements.filter(({ constraint }) => isRule(constraint) || constraint.kind === 'fleet')
  let found = irreducible([...singles, ...groups.keys()], isFeasible)!
  for (const [group, members] of groups) {
    if (!found.includes(group)) continue
    const others = found.filter((requirement) => requirement !== group)
    const isFeasibleWith = (some: readonly Requirement[]): boolean => isFeasible([...others, ...some])
    const needed = firstPassing(1, members.length, (count) => !isFeasibleWith(members.slice(0, count)))
    const tightest = members.slice(0, needed)
    const few = irreducible(tightest, isFeasibleWith, MAX_HUBS_NAMED)
    found = [...others, ...(few ?? [asOne(group.constraint.kind as LimitKind, tightest)])]
  }
  const isShared = ({ constraint: { kind } }: Requirement): number =>
    Number(['cap', 'calendar', 'fleet'].includes(kind))
  return found.sort((a, b) => isShared(a) - isShared(b))
}

function asOne(kind: LimitKind, members: readonly Requirement[]): Requirement {
  const hubs = members.flatMap(({ constraint }) => ('hubs' in constraint ? constraint.hubs : []))
  return { constraint: { kind, hubs }, bounds: members.flatMap(({ bounds }) => bounds) }
}

/**
 * An irreducible infeasible subset of the candidates, or undefined if it has more than `most`. The last item of the
 * shortest infeasible prefix is a member, and the other members are sought before it.
 */
function irreducible<Item>(
  candidates: readonly Item[],
  isFeasible: (some: readonly Item[]) => boolean,
  most = Infinity,
): Item[] | undefined {
  const found: Item[] = []
  for (let left = candidates.length; isFeasible(found); left--) {
    if (found.length === most) return undefined
    const isInfeasibleWith = (count: number): boolean => !isFeasible([...found, ...candidates.slice(0, count)])
    // Members tend to be neighbours in the list, so the next one is tried before any search.
    if (isInfeasibleWith(left - 1)) left = firstPassing(1, left - 1, isInfeasibleWith)
    found.unshift(candidates[left - 1])
  }
  return found
}

/** Binary search for the least integer from `low` to `high` that passes a monotone test. `high` must pass. */
function firstPassing(low: number, high: number, passes: (value: number) => boolean): number {
  while (low < high) {
    const middle = Math.floor((low + high) / 2)
    if (passes(middle)) high = middle
    else low = middle + 1
  }
  return low
}
