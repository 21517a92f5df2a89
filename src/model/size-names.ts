/** Which door a parcel needs, by the name of its size or by its volume. */

/** The usual names, from the smallest up, each with the volume of a usual compartment in m³. */
const USUAL: readonly (readonly [m3: number, ...names: string[]])[] = [
  [0.005, 'xxs'],
  [0.01, 'xs', 'extrasmall', 'xsmall', 'mini'],
  [0.02, 's', 'small', 'klein', 'petit'],
  [0.046, 'm', 'medium', 'mittel', 'moyen'],
  [0.1, 'l', 'large', 'groß', 'gross', 'grand'],
  [0.2, 'xl', 'extralarge', 'xlarge'],
  [0.4, 'xxl', '2xl'],
  [0.8, 'xxxl', '3xl'],
]
const RANKS = new Map(USUAL.flatMap(([, ...names], rank) => names.map((name) => [name, rank] as const)))

/** Undefined for a name that is not a usual one. */
export function sizeRank(name: string): number | undefined {
  return RANKS.get(name.toLowerCase().replace(/[\s_-]/g, ''))
}

/** Sizes are places in the list of door sizes. One past its end is a parcel that is larger than them all. */
export class SizeFinder {
  /** By size: the largest volume that it takes. Undefined unless every size has one. */
  readonly limitsM3?: readonly number[]
  private readonly givenM3: Map<string, number>
  private readonly known = new Map<string, number | undefined>()

  constructor(
    private readonly sizes: readonly string[],
    size_m3: Readonly<Record<string, number>>,
  ) {
    this.givenM3 = new Map(Object.entries(size_m3).map(([name, m3]) => [name.toLowerCase(), m3]))
    const limits = sizes.map((name) => this.givenM3.get(name.toLowerCase()) ?? USUAL[sizeRank(name) ?? -1]?.[0])
    if (limits.every((m3) => m3 !== undefined)) this.limitsM3 = limits
  }

  /** A name that no door has takes the next larger door, if it is a usual name or `size_m3` has its volume. */
  byName(name: string): number | undefined {
    if (!this.known.has(name)) this.known.set(name, this.find(name))
    return this.known.get(name)
  }

  byVolume(m3: number): number | undefined {
    return this.limitsM3 && m3 > 0 ? firstOrEnd(this.limitsM3, (limit) => m3 <= limit * (1 + 1e-9)) : undefined
  }

  private find(name: string): number | undefined {
    const own = this.sizes.findIndex((size) => size.toLowerCase() === name.toLowerCase())
    if (own >= 0) return own
    const [rank, ...ranks] = [name, ...this.sizes].map(sizeRank)
    if (rank !== undefined && !ranks.includes(undefined)) return firstOrEnd(ranks, (other) => other! >= rank)
    return this.byVolume(this.givenM3.get(name.toLowerCase()) ?? NaN)
  }
}

function firstOrEnd<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  const first = items.findIndex(passes)
  return first < 0 ? items.length : first
}
