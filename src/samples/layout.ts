import type { Random } from '../demand/forecast/random'
import type { CityScale } from './sizes'

/** Km east (x) and north (y) of the city's centre. */
export interface Point {
  readonly x: number
  readonly y: number
}

export interface Layout {
  /** Sorted by cell. */
  readonly hubs: readonly (Point & { readonly cell: number })[]
  /** Each at its local hub. */
  readonly cells: readonly (Point & { readonly areaKm2: number })[]
}

const RIVER_KM = 0.45
const STRETCH = 1.2
const PLOTS_PER_HUB = 12
const CANDIDATES = 10

export const apartKm = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)

/** A town with a ragged edge and a winding river, whose hubs crowd towards the centre. */
export function layOut({ hubs: hubCount, cells: cellCount, areaKm2 }: CityScale, random: Random): Layout {
  const radiusKm = Math.sqrt(areaKm2 / Math.PI)
  const plotOfLand = landOf(radiusKm, random)
  const points = spreadHubs(hubCount, plotOfLand, radiusKm)
  const { centres, cellAt } = divide(points, cellCount)
  const plots = Array.from({ length: PLOTS_PER_HUB * hubCount }, plotOfLand).map(cellAt)
  return {
    hubs: points.map((point) => ({ ...point, cell: cellAt(point) })).sort((a, b) => a.cell - b.cell || a.x - b.x),
    cells: centres.map((centre, cell) => ({
      ...centre,
      areaKm2: (areaKm2 * plots.filter((owner) => owner === cell).length) / plots.length,
    })),
  }
}

/** Returns a function that draws a point evenly from the city's dry land. */
function landOf(radiusKm: number, random: Random): () => Point {
  const lobes = [2, 3, 5, 8].map((count) => ({ count, depth: 0.36 / count, turn: random.between(0, 2 * Math.PI) }))
  const bend = random.between(0, 2 * Math.PI)
  const edgeKm = (angle: number): number =>
    radiusKm * lobes.reduce((sum, { count, depth, turn }) => sum + depth * Math.cos(count * angle + turn), 1)
  const riverY = (x: number): number => 0.25 * x + 0.2 * radiusKm * Math.sin((3.5 * x) / radiusKm + bend)
  return () => {
    for (;;) {
      const [east, north] = [random.between(-1.5, 1.5) * radiusKm, random.between(-1.5, 1.5) * radiusKm]
      const point = { x: east * STRETCH, y: north / STRETCH }
      const isInTown = Math.hypot(east, north) < edgeKm(Math.atan2(north, east))
      if (isInTown && Math.abs(point.y - riverY(point.x)) > RIVER_KM / 2) return point
    }
  }
}

/** Each hub takes the best of a few sites: the one furthest from the others, where central sites need less room. */
function spreadHubs(count: number, plotOfLand: () => Point, radiusKm: number): Point[] {
  const hubs: Point[] = []
  const room = (site: Point): number =>
    hubs.reduce((least, hub) => Math.min(least, apartKm(hub, site)), radiusKm) /
    (0.6 + Math.hypot(site.x, site.y) / radiusKm)
  while (hubs.length < count) {
    const sites = Array.from({ length: CANDIDATES }, plotOfLand)
    const rooms = sites.map(room)
    hubs.push(sites[rooms.indexOf(Math.max(...rooms))])
  }
  return hubs
}

/** Lloyd's clustering, with a toll on each cell that rises while it has more than its share of hubs. */
function divide(hubs: readonly Point[], count: number): { centres: Point[]; cellAt: (point: Point) => number } {
  const centres = hubs.slice(0, count)
  const tollsKm = centres.map(() => 0)
  const cellAt = (point: Point): number => {
    const costs = centres.map((centre, cell) => apartKm(centre, point) + tollsKm[cell])
    return costs.indexOf(Math.min(...costs))
  }
  for (let round = 0; round < 20; round++) {
    const owners = hubs.map(cellAt)
    for (let cell = 0; cell < count; cell++) {
      const members = hubs.filter((_, hub) => owners[hub] === cell)
      tollsKm[cell] += 0.3 * ((members.length * count) / hubs.length - 1)
      if (members.length === 0) continue
      const mean = (axis: keyof Point): number => members.reduce((sum, hub) => sum + hub[axis], 0) / members.length
      centres[cell] = { x: mean('x'), y: mean('y') }
    }
  }
  return { centres, cellAt }
}
