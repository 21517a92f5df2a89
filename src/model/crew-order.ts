/** Regroups moves by area, without ever sending modules from a site that has yet to receive them. */
import { group } from 'd3-array'

interface AreaMove<Area> {
  readonly from: string
  readonly to: string
  readonly modules: number
  readonly area: Area
}

/** Moves that the crew does together. `index` and `waitsFor` are places in the list that was given. */
interface Visit<Area> {
  readonly area: Area
  /** Counts the visits to this area, from 1. */
  readonly visit: number
  readonly moves: readonly { readonly index: number; readonly waitsFor: readonly number[] }[]
}

/**
 * Takes the first area that can be finished in one visit, again and again. Where areas wait for each other, it does
 * what it can in the first of them and comes back later. Within a visit, moves keep the order that they were given in.
 */
export function inCrewOrder<Area>(
  moves: readonly AreaMove<Area>[],
  stock: ReadonlyMap<string, number>,
  compareAreas: (a: Area, b: Area) => number,
): Visit<Area>[] {
  const waitsFor = suppliersOf(moves, stock)
  const byArea = group(moves.keys(), (index) => moves[index].area)
  let areas = [...byArea].map(([area, left]) => ({ area, left, visits: 0 }))
  areas.sort((a, b) => compareAreas(a.area, b.area))

  const done = new Set<number>()
  const readyAmong = (indices: readonly number[]): number[] => {
    const ready = new Set<number>()
    for (const index of indices) {
      if (waitsFor[index].every((other) => done.has(other) || ready.has(other))) ready.add(index)
    }
    return [...ready]
  }
  const visits: Visit<Area>[] = []
  while (areas.length > 0) {
    // A move waits only for earlier ones, so the earliest that is left is always ready.
    const next =
      areas.find(({ left }) => readyAmong(left).length === left.length) ??
      areas.find(({ left }) => readyAmong(left).length > 0)!
    const ready = readyAmong(next.left)
    for (const index of ready) done.add(index)
    next.left = next.left.filter((index) => !done.has(index))
    next.visits++
    const placed = ready.map((index) => ({ index, waitsFor: waitsFor[index] }))
    visits.push({ area: next.area, visit: next.visits, moves: placed })
    areas = areas.filter(({ left }) => left.length > 0)
  }
  return visits
}

/**
 * For each move, the earlier deliveries to its site that it needs: as many of the first as cover it and every earlier
 * move out of that site. Any order that respects these is as safe as the given one, since whichever moves have left a
 * site, the deliveries needed by the last of them cover them all.
 */
function suppliersOf(moves: readonly AreaMove<unknown>[], stock: ReadonlyMap<string, number>): number[][] {
  const ledgers = new Map<string, { spare: number; needed: number[]; unneeded: number[] }>()
  for (const id of moves.flatMap(({ from, to }) => [from, to])) {
    ledgers.set(id, { spare: stock.get(id) ?? 0, needed: [], unneeded: [] })
  }
  return moves.map(({ from, to, modules }, index) => {
    if (modules === 0) return []
    const source = ledgers.get(from)!
    source.spare -= modules
    while (source.spare < 0 && source.unneeded.length > 0) {
      const delivery = source.unneeded.shift()!
      source.spare += moves[delivery].modules
      source.needed.push(delivery)
    }
    ledgers.get(to)!.unneeded.push(index)
    return [...source.needed]
  })
}
