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

/** Places for modules that are alike: full at the start or not, and in each week bound to be full, empty or neither. */
interface Places {
  count: number
  readonly isFull: boolean
  readonly needs: readonly ('full' | 'empty' | 'any')[]
}

/**
 * A hub is a stack of places, of which the lowest `least` must be full and those above `most` empty. Places that are
 * alike can be pooled across hubs, which leaves a few kinds however large the network. Modules flow through them week
 * by week, and change places only through a pipe as wide as that week's cap.
 */
export function canHold({ start, bounds, spares, caps }: Requirements): boolean {
  const kinds = new Map<string, Places>()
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
  const pipes = caps.map((cap) => {
    const [into, outOf] = [flow.node(), flow.node()]
    flow.arc(into, outOf, 0, cap)
    return { into, outOf }
  })
  const addPlaces = (modules: number, count: number, needs: Places['needs']): void => {
    const nodes = [...caps.map((_, week) => flow.node(week === 0 ? modules : 0)), end]
    pipes.forEach(({ into, outOf }, week) => {
      flow.arc(nodes[week], into, 0, Infinity)
      flow.arc(outOf, nodes[week], 0, Infinity)
      flow.arc(nodes[week], nodes[week + 1], needs[week] === 'full' ? count : 0, needs[week] === 'empty' ? 0 : count)
    })
  }
  addPlaces(stored, Infinity, [])
  for (const { count, isFull, needs } of kinds.values()) addPlaces(isFull ? count : 0, count, needs)
  return flow.isFeasible()
}
