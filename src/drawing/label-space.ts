import { least, sum } from 'd3-array'
import type { Box, Point } from './geometry'

/** The room on a map, handed out so that labels do not cover each other. */
export class LabelSpace {
  readonly #bounds: Box
  readonly #taken: Box[] = []
  readonly #lines: (readonly [Point, Point])[] = []

  constructor(bounds: Box) {
    this.#bounds = bounds
  }

  take(box: Box): Box {
    this.#taken.push(box)
    return box
  }

  /** A line that labels should cover only if they must. */
  avoidLine(from: Point, to: Point): void {
    this.#lines.push([from, to])
  }

  /** Takes the free candidate that covers the fewest lines, the earliest among equals. */
  takeFree(candidates: readonly Box[]): Box | undefined {
    const free = candidates.filter(
      (box) => this.#isInside(box) && !this.#taken.some((other) => overlap(box, other) > 0),
    )
    const best = least(free, (box) => this.#lines.filter((line) => crosses(line, box)).length)
    return best && this.take(best)
  }

  /** Takes the candidate that covers the least, the earliest among equals. */
  takeBest(candidates: readonly Box[]): Box {
    const covered = (box: Box): number => sum(this.#taken, (other) => overlap(box, other))
    return this.take(least(candidates, (box) => (this.#isInside(box) ? covered(box) : Infinity))!)
  }

  #isInside({ x, y, width, height }: Box): boolean {
    const bounds = this.#bounds
    return x > bounds.x && y > bounds.y && x + width < bounds.x + bounds.width && y + height < bounds.y + bounds.height
  }
}

/** The area that two boxes share. */
function overlap(a: Box, b: Box): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y)
  return Math.max(0, width) * Math.max(0, height)
}

/** A line crosses a box if they overlap along both axes and the box's corners lie on both sides of it. */
function crosses([from, to]: readonly [Point, Point], { x, y, width, height }: Box): boolean {
  if (Math.max(from.x, to.x) < x || Math.min(from.x, to.x) > x + width) return false
  if (Math.max(from.y, to.y) < y || Math.min(from.y, to.y) > y + height) return false
  const [east, south] = [to.x - from.x, to.y - from.y]
  const offLine = east * (y + height / 2 - from.y) - south * (x + width / 2 - from.x)
  return 2 * Math.abs(offLine) <= Math.abs(east) * height + Math.abs(south) * width
}
