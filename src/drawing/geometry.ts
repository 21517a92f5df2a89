/** Points and boxes on a page or a screen, where y runs downwards. */

export interface Point {
  readonly x: number
  readonly y: number
}

export interface Box extends Point {
  readonly width: number
  readonly height: number
}

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { x: x - width / 2, y: y - height / 2, width, height }
}

export function distanceBetween(point: Point, { x, y, width, height }: Box): number {
  return Math.hypot(Math.max(x - point.x, 0, point.x - x - width), Math.max(y - point.y, 0, point.y - y - height))
}

/** The point `along` from `from` towards `to`, and `aside` off that line. */
export function towards(from: Point, to: Point, along: number, aside = 0): Point {
  const angle = Math.atan2(to.y - from.y, to.x - from.x)
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  return { x: from.x + along * cos - aside * sin, y: from.y + along * sin + aside * cos }
}

/** The corners of an arrow's head, whose back has its middle at `neck`. */
export function arrowHead(neck: Point, tip: Point, halfWidth: number): Point[] {
  return [tip, towards(neck, tip, 0, -halfWidth), towards(neck, tip, 0, halfWidth)]
}

/** Places for a label `gap` away from a point, best first: right, left, above, below, then the four corners. */
export function boxesBeside({ x, y }: Point, gap: number, width: number, height: number): Box[] {
  const sides = [[1, 0], [-1, 0], [0, -1], [0, 1], [1, -1], [-1, -1], [1, 1], [-1, 1]] // prettier-ignore
  return sides.map(([east, south]) =>
    boxAround({ x: x + east * (gap + width / 2), y: y + south * (gap + height / 2) }, width, height),
  )
}
