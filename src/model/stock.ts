/** Stock arithmetic: what open orders will leave, and what a count says has been done. */

/** Why a site's stock changed. `assumed` is a figure that nobody gave; `undone` takes back an import's. */
export type StockChangeKind =
  'opening' | 'assumed' | 'counted' | 'moved' | 'bought' | 'broken' | 'repaired' | 'scrapped' | 'undone'

/** Modules by site. A site that is absent has none. */
export type SiteModules = ReadonlyMap<string, number>

/** What is left to do of an order. */
export interface Transfer {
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
  transfers: readonly Transfer[],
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

/**
 * How much of each transfer a count shows to have been done. Every transfer starts as done, and is cut back for as long
 * as that brings the records nearer to the count, so modules that only pass through a site are followed too. One with
 * neither end counted is left as not done.
 */
export function transfersShownBy(count: SiteModules, stock: SiteModules, transfers: readonly Transfer[]): number[] {
  const seen = transfers.map((move) => (count.has(move.from) || count.has(move.to) ? move : { ...move, modules: 0 }))
  // A counted site's records may be too low, so they set no limit on what has left it.
  const unlimited = [...count.keys()].map((site): [string, number] => [site, Infinity])
  const done = projectStock(new Map([...stock, ...unlimited]), seen).carried
  const recorded = new Map(stock)
  const shift = (index: number, modules: number): void => {
    addModules(recorded, transfers[index].from, -modules)
    addModules(recorded, transfers[index].to, modules)
  }
  done.forEach((modules, index) => shift(index, modules))

  /** How much further from its count a site gets with one module more (+1) or fewer (−1). */
  const harm = (site: string, change: number): number => {
    const modules = recorded.get(site) ?? 0
    const counted = count.get(site)
    if (counted === undefined) return modules + change < 0 ? Infinity : 0
    return Math.abs(modules + change - counted) - Math.abs(modules - counted)
  }
  const into = new Map<string, number[]>()
  transfers.forEach(({ to }, index) => into.get(to)?.push(index) ?? into.set(to, [index]))

  /** Transfers, from this one back, along which one module can be returned to where the count wants it. */
  const wayBack = (index: number, gain: number, visited: Set<string>): number[] | undefined => {
    const { from } = transfers[index]
    if (done[index] === 0 || visited.has(from)) return undefined
    if (harm(from, 1) < gain) return [index]
    visited.add(from)
    for (const earlier of into.get(from) ?? []) {
      const rest = wayBack(earlier, gain, visited)
      if (rest) return [index, ...rest]
    }
    return undefined
  }
  for (let index = transfers.length - 1; index >= 0; index--) {
    const { to } = transfers[index]
    for (let way; (way = wayBack(index, -harm(to, -1), new Set([to])));) {
      for (const step of way) {
        done[step]--
        shift(step, -1)
      }
    }
  }
  return done
}
