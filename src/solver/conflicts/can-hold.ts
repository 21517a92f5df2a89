/** Whether any stocks meet given limits. It needs no engine, so a rule can be checked while it is typed. */
import { FlowNetwork } from './max-flow'

/** A hub's limits in each week. No maximum is Infinity. */
export interface HubBounds {
  readonly least: readonly number[]
  readonly most: readonly number[]
}

export interface Requirements {
  /** By hub. */
  readonly start: ArrayLike<number>
  /** By hub; undefined where a hub has no limits. */
  readonly bounds: readonly (HubBounds | undefined)[]
  /** Modules at depots to begin with. Infinity lifts the limit of the fleet. */
  readonly spares: number
  /** Modules that may be moved, for each week. */
  readonly caps: readonly number[]
}

/** Interchangeable positions for a module: all full at the start or all empty, with the same need in each week. */
interface Positions {
  count: number
  readonly isFull: boolean
  readonly needs: readonly ('full' | 'empty' | 'any')[]
}

/**
 * A hub is a stack of positions, of which the lowest `least` must be full and those above `most` empty. Interchangeable
 * positions are merged across hubs, which leaves a few classes however large the network. That gives a small
 * time-expanded flow network, in which a module changes position only through one arc a week, whose capacity is the cap
 * on moves.
 */
export function canHold({ start, bounds, spares, caps }: Requirements): boolean {
  const kinds = new Map<string, Positions>()
  let [free, wanted] = [0, 0]
  for (const [hub, own] of bounds.entries()) {
    if (!own) {
      free += start[hub]
      continue
    }
    const { least, most } = own
    if (caps.some((_, week) => least[week] > most[week])) return false
    const steps = [...new Set([0, start[hub], ...least, ...most])].filter(Number.isFinite).sort((a, b) => a - b)
    for (let step = 1; step < steps.length; step++) {
      const level = steps[step]
      const needs = caps.map((_, week) => (level <= least[week] ? 'full' : level > most[week] ? 'empty' : 'any'))
      const isFull = level <= start[hub]
      const key = `${isFull} ${needs.join()}`
      const kind = kinds.get(key) ?? kinds.set(key, { count: 0, isFull, needs }).get(key)!
      kind.count += level - steps[step - 1]
    }
    wanted += steps.at(-1)!
  }

  const stored = free + Math.min(spares, wanted)
  const fleet = [...kinds.values()].reduce((sum, { count, isFull }) => sum + (isFull ? count : 0), stored)
  const flow = new FlowNetwork()
  const end = flow.node(-fleet)
  const capArcs = caps.map((cap) => {
    const [into, outOf] = [flow.node(), flow.node()]
    flow.arc(into, outOf, 0, cap)
    return { into, outOf }
  })
  const addPositions = (modules: number, count: number, needs: Positions['needs']): void => {
    const nodes = [...caps.map((_, week) => flow.node(week === 0 ? modules : 0)), end]
    capArcs.forEach(({ into, outOf }, week) => {
      flow.arc(nodes[week], into, 0, Infinity)
      flow.arc(outOf, nodes[week], 0, Infinity)
      flow.arc(nodes[week], nodes[week + 1], needs[week] === 'full' ? count : 0, needs[week] === 'empty' ? 0 : count)
    })
  }
  addPositions(stored, Infinity, [])
  for (const { count, isFull, needs } of kinds.values()) addPositions(isFull ? count : 0, count, needs)
  return flow.isFeasible()
}
