/** More sites than this are split in two. */
const LEAF_SITES = 12

/**
 * A k-d tree of the sites, so that a search for a cheap move can skip whole districts. Box b has the sites
 * `order[first[b]]` … `order[end[b] − 1]`. Its halves are the boxes b + 1 and `secondHalf[b]`, which is 0 for a leaf.
 */
export class SiteTree {
  readonly order: Int32Array
  readonly first: number[] = []
  readonly end: number[] = []
  readonly secondHalf: number[] = []
  /** For each box, its least x, y and z, and then its greatest. */
  private readonly corners: number[] = []

  /** `points` has each site's x, y and z. */
  constructor(private readonly points: Float64Array) {
    this.order = Int32Array.from({ length: points.length / 3 }, (_, site) => site)
    this.addBox(0, this.order.length)
  }

  /** No site in the box is nearer to this one, in a straight line. */
  distance(site: number, box: number): number {
    const { points, corners } = this
    let squared = 0
    for (let axis = 0; axis < 3; axis++) {
      const at = points[3 * site + axis]
      const outside = Math.max(0, corners[6 * box + axis] - at, at - corners[6 * box + 3 + axis])
      squared += outside * outside
    }
    return Math.sqrt(squared)
  }

  /** The least of the sites' values in each box. */
  leastByBox(values: Float64Array): Float64Array {
    const { order, first, end, secondHalf } = this
    const least = new Float64Array(first.length).fill(Infinity)
    for (let box = first.length - 1; box >= 0; box--) {
      if (secondHalf[box] > 0) least[box] = Math.min(least[box + 1], least[secondHalf[box]])
      else for (let at = first[box]; at < end[box]; at++) least[box] = Math.min(least[box], values[order[at]])
    }
    return least
  }

  private addBox(first: number, end: number): number {
    const { points } = this
    const sites = this.order.subarray(first, end)
    const low = [Infinity, Infinity, Infinity]
    const high = [-Infinity, -Infinity, -Infinity]
    let widest = 0
    for (let axis = 0; axis < 3; axis++) {
      for (let at = 0; at < sites.length; at++) {
        low[axis] = Math.min(low[axis], points[3 * sites[at] + axis])
        high[axis] = Math.max(high[axis], points[3 * sites[at] + axis])
      }
      if (high[axis] - low[axis] > high[widest] - low[widest]) widest = axis
    }
    const box = this.first.push(first) - 1
    this.end.push(end)
    this.secondHalf.push(0)
    this.corners.push(...low, ...high)
    if (sites.length <= LEAF_SITES) return box
    sites.sort((a, b) => points[3 * a + widest] - points[3 * b + widest] || a - b)
    const middle = (first + end) >> 1
    this.addBox(first, middle)
    this.secondHalf[box] = this.addBox(middle, end)
    return box
  }
}
