/** Stock arithmetic: what open orders will leave, and what a count says has been done. */

/** Why a site's stock changed. `assumed` is a figure that nobody gave; `undone` takes back an import's. */
export type StockChangeKind =
  'opening' | 'assumed' | 'counted' | 'moved' | 'bought' | 'broken' | 'repaired' | 'scrapped' | 'undone'

/** Modules on board a van are kept like a site's. Ids are trimmed, so no site has this one. */
export const VAN = ' van'

/** Modules by site. A site that is absent has none. */
export type SiteModules = ReadonlyMap<string, number>

/** What is left to do of an order. */
export interface StockMovement {
  readonly from: string
  readonly to: string
  readonly modules: number
}

export function addModules(stock: Map<string, number>, site: string, modules: number): void {
  stock.set(site, (stock.get(site) ?? 0) + modules)
}

/** The stock after these transfers, in sequence, and what each carries: never more than its site then holds. */
export function projectStock(
  stock: SiteModules,
  transfers: readonly StockMovement[],
): { expected: Map<string, number>; carried: number[] } {
  const expected = new Map(stock)
  const carried = transfers.map(({ from, to, modules }) => {
    const taken = Math.min(modules, expected.get(from) ?? 0)
    addModules(expected, from, -taken)
    addModules(expected, to, taken)
    return taken
  })
  return { expected, carried }
}

/** Counting one module less (−1) or more (+1) of a transfer as done, which puts that module at `site`. */
interface Step {
  readonly index: number
  readonly change: -1 | 1
  readonly site: string
}

/**
 * How much of each transfer a count shows to have been done. Every transfer starts as done. Then, as in a maximum flow,
 * one module at a time is shifted along a path of transfers, for as long as that brings the records nearer to the count.
 * A transfer with neither end counted is left as not done.
 */
export function transfersShownBy(
  count: SiteModules,
  stock: SiteModules,
  transfers: readonly StockMovement[],
): number[] {
  const seen = transfers.map((move) => (count.has(move.from) || count.has(move.to) ? move : { ...move, modules: 0 }))
  // A counted site's records may be too low, so they put no limit on what has left it.
  const unlimited = [...count.keys()].map((site): [string, number] => [site, Infinity])
  const done = projectStock(new Map([...stock, ...unlimited]), seen).carried
  const recorded = new Map(stock)
  const stepsFrom = new Map(seen.flatMap(({ from, to }) => [from, to]).map((site): [string, Step[]] => [site, []]))
  seen.forEach(({ from, to }, index) => {
    addModules(recorded, from, -done[index])
    addModules(recorded, to, done[index])
    // Where there is a choice, the later order is the one taken as not done.
    stepsFrom.get(to)!.unshift({ index, change: -1, site: from })
    stepsFrom.get(from)!.push({ index, change: 1, site: to })
  })

  /** How much further from its count a site gets with one module more (+1) or fewer (−1). */
  function addedError(site: string, change: number): number {
    const [modules, counted] = [recorded.get(site)!, count.get(site)]
    if (counted === undefined) return modules + change < 0 ? Infinity : 0
    return Math.abs(modules + change - counted) - Math.abs(modules - counted)
  }

  /** Shifts one module by the shortest path that brings the records nearer to the count, and says whether there was one. */
  function shiftFrom(start: string): boolean {
    const gain = -addedError(start, -1)
    const paths = new Map<string, Step[]>(gain < 0 ? [] : [[start, []]])
    for (const [site, path] of paths) {
      if (site !== start && addedError(site, 1) < gain) {
        for (const { index, change } of path) done[index] += change
        addModules(recorded, start, -1)
        addModules(recorded, site, 1)
        return true
      }
      for (const step of stepsFrom.get(site)!) {
        const after = done[step.index] + step.change
        if (after >= 0 && after <= seen[step.index].modules && !paths.has(step.site))
          paths.set(step.site, [...path, step])
      }
    }
    return false
  }

  // Sites that hold too many go first, so that their modules reach those that hold too few.
  const starts = [...stepsFrom.keys()].sort((a, b) => Number(count.has(b)) - Number(count.has(a)))
  for (const site of starts) while (shiftFrom(site));
  return done
}
