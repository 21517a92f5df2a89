import { greatest, mean, minIndex } from 'd3-array'
import type { Random } from '../demand/forecast/random'
import type { CityScale } from './sizes'

/** Km east (x) and north (y) of the city's centre. */
export interface CityPoint {
  readonly x: number
  readonly y: number
}

export interface CityLayout {
  /** Sorted by cell. */
  readonly hubs: readonly (CityPoint & { readonly cell: number })[]
  /** Each at its local hub. */
  readonly cells: readonly (CityPoint & { readonly areaKm2: number })[]
}

const RIVER_KM = 0.45
const STRETCH = 1.2
const PLOTS_PER_HUB = 12
const CANDIDATES = 10

export const apartKm = (a: CityPoint, b: CityPoint): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)

/** A town with a ragged edge and a winding river, whose hubs crowd towards the centre. */
export function layOutCity({ hubs: hubCount, cells: cellCount, areaKm2 }: CityScale, random: Random): CityLayout {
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
function landOf(radiusKm: number, random: Random): () => CityPoint {
  const lobes = [2, 3, 5, 8].map((count) => ({ count, depth: 0.36 / count, phase: random.between(0, 2 * Math.PI) }))
  const bend = random.between(0, 2 * Math.PI)
  const edgeKm = (angle: number): number =>
    radiusKm * lobes.reduce((sum, { count, depth, phase }) => sum + depth * Math.cos(count * angle + phase), 1)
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
function spreadHubs(count: number, plotOfLand: () => CityPoint, radiusKm: number): CityPoint[] {
  const hubs: CityPoint[] = []
  const room = (site: CityPoint): number =>
    hubs.reduce((least, hub) => Math.min(least, apartKm(hub, site)), radiusKm) /
    (0.6 + Math.hypot(site.x, site.y) / radiusKm)
  while (hubs.length < count) {
    hubs.push(greatest(Array.from({ length: CANDIDATES }, plotOfLand), room)!)
  }
  return hubs
}

/** Lloyd's clustering, with a penalty on each cell that rises while it has more than its share of hubs. */
function divide(
  hubs: readonly CityPoint[],
  count: number,
): { centres: CityPoint[]; cellAt: (point: CityPoint) => number } {
  const centres = hubs.slice(0, count)
  const penaltiesKm = centres.map(() => 0)
  const cellAt = (point: CityPoint): number =>
    minIndex(centres, (centre, cell) => apartKm(centre, point) + penaltiesKm[cell])
  for (let round = 0; round < 20; round++) {
    const owners = hubs.map(cellAt)
    for (let cell = 0; cell < count; cell++) {
      const members = hubs.filter((_, hub) => owners[hub] === cell)
      penaltiesKm[cell] += 0.3 * ((members.length * count) / hubs.length - 1)
      if (members.length === 0) continue
      centres[cell] = { x: mean(members, ({ x }) => x)!, y: mean(members, ({ y }) => y)! }
    }
  }
  return { centres, cellAt }
}
