import { flatten, type Position } from './geography'

export const MAX_HUBS_PER_CELL = 45

interface Point {
  readonly index: number
  readonly x: number
  readonly y: number
}

const DIRECTIONS = 8

/**
 * Splits hubs into compact groups of at most `most`, as lists of indices. Each split is the straight line that leaves
 * the two sides tightest, so separate towns part before any town is cut.
 */
export function compactClusters(positions: readonly Position[], most = MAX_HUBS_PER_CELL): number[][] {
  const split = (points: Point[]): Point[][] => (points.length <= most ? [points] : bisect(points, most).flatMap(split))
  return split(flatten(positions).map((point, index) => ({ index, ...point })))
    .map((points) => points.map(({ index }) => index).sort((a, b) => a - b))
    .sort((a, b) => a[0] - b[0])
}

/** Minimising the within-group sum of squares is maximising the between-group one, which `spread` is. */
function bisect(points: Point[], most: number): Point[][] {
  const count = points.length
  const totalX = points.reduce((sum, { x }) => sum + x, 0)
  const totalY = points.reduce((sum, { y }) => sum + y, 0)
  // Where nothing tells the hubs apart, as when all share one spot, fill whole cells.
  let best = { spread: 1e-12, sorted: points, at: most * Math.ceil(count / most / 2) }
  for (let direction = 0; direction < DIRECTIONS; direction++) {
    const angle = (Math.PI * direction) / DIRECTIONS
    const along = ({ x, y }: Point): number => x * Math.cos(angle) + y * Math.sin(angle)
    const sorted = [...points].sort((a, b) => along(a) - along(b) || a.index - b.index)
    let sumX = 0
    let sumY = 0
    for (let at = 1; at < count; at++) {
      sumX += sorted[at - 1].x
      sumY += sorted[at - 1].y
      const apartX = sumX / at - (totalX - sumX) / (count - at)
      const apartY = sumY / at - (totalY - sumY) / (count - at)
      const spread = ((at * (count - at)) / count) * (apartX * apartX + apartY * apartY)
      if (spread > best.spread) best = { spread, sorted, at }
    }
  }
  return [best.sorted.slice(0, best.at), best.sorted.slice(best.at)]
}
