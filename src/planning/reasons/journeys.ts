import { sum } from 'd3-array'
import type { Move, PlanWeek } from '../../model/plan'

/** What undoing a move would take back. Modules that are passed on make one journey, whose legs are undone together. */
export interface Undoing {
  /** By site: what the journeys that use the move add to its stock, or take from it. */
  readonly gains: ReadonlyMap<string, number>
  /** Of all their legs. */
  readonly cost: number
  /** The sites that they pass through. */
  readonly via: readonly string[]
}

/**
 * One for each of a week's moves. The planner's moves were decided apart from the solver's, so the two make journeys
 * together only where undoing one alone would take back modules that a site has passed on.
 */
export function undoingsIn({ moves, modules }: Pick<PlanWeek, 'moves' | 'modules'>): Undoing[] {
  const [byHand, solved] = [moves.filter(({ edit }) => edit), moves.filter(({ edit }) => !edit)].map(undoingsOf)
  const apart = moves.map(({ edit }) => (edit ? byHand : solved).shift()!)
  const canBeUndone = ({ gains }: Undoing): boolean => [...gains].every(([site, gain]) => gain <= modules[site])
  return apart.every(canBeUndone) ? apart : undoingsOf(moves)
}

/** One for each of these moves. Modules that go round in a circle gain no site anything. */
export function undoingsOf(moves: readonly Pick<Move, 'from' | 'to' | 'modules' | 'cost'>[]): Undoing[] {
  const undoings = moves.map(() => ({ gains: new Map<string, number>(), cost: 0, via: [] as string[] }))
  const left = moves.map(({ modules }) => modules)
  const net = new Map<string, number>()
  const leaving = new Map<string, number[]>()
  const add = (totals: Map<string, number>, site: string, modules: number): void =>
    void totals.set(site, (totals.get(site) ?? 0) + modules)
  moves.forEach(({ from, to, modules }, at) => {
    add(net, from, -modules)
    add(net, to, modules)
    leaving.set(from, [...(leaving.get(from) ?? []), at])
  })

  /** Follows modules from a move until a site keeps them, or they come to a site for the second time. */
  function follow(first: number): number[] {
    for (const legs = [first]; ;) {
      const site = moves[legs.at(-1)!].to
      const circle = legs.findIndex((leg) => moves[leg].from === site)
      if (circle >= 0) return legs.slice(circle)
      if (net.get(site)! > 0) return legs
      legs.push(leaving.get(site)!.find((leg) => left[leg] > 0)!)
    }
  }

  function take(legs: readonly number[]): void {
    const [origin, end] = [moves[legs[0]].from, moves[legs.at(-1)!].to]
    const spare = origin === end ? [] : [-net.get(origin)!, net.get(end)!]
    const modules = Math.min(...legs.map((leg) => left[leg]), ...spare)
    const cost = sum(legs, (leg) => (moves[leg].cost * modules) / moves[leg].modules)
    add(net, origin, modules)
    add(net, end, -modules)
    for (const leg of legs) {
      const undoing = undoings[leg]
      left[leg] -= modules
      undoing.cost += cost
      undoing.via = [...new Set([...undoing.via, ...legs.slice(1).map((next) => moves[next].from)])]
      if (origin === end) continue
      add(undoing.gains, end, modules)
      add(undoing.gains, origin, -modules)
    }
  }

  moves.forEach(({ from }, at) => {
    while (left[at] > 0 && net.get(from)! < 0) take(follow(at))
  })
  moves.forEach((_, at) => {
    while (left[at] > 0) take(follow(at))
  })
  return undoings
}
