/** The ground that cells cover, worked out from where their hubs are. */
import { groups, range } from 'd3-array'
import { Delaunay } from 'd3-delaunay'
import { polygonCentroid, polygonHull } from 'd3-polygon'
import type { Point } from '../../drawing/geometry'
import type { SiteMark } from './marks'

type Corner = [x: number, y: number]

export interface CellOutline {
  readonly cell: string
  readonly corners: Corner[]
  readonly centre: Point
}

export interface CellShapes {
  /** Those of neighbouring cells overlap. Together they make the land. */
  readonly outlines: readonly CellOutline[]
  /** The lines halfway between hubs of different cells, which divide that land. */
  readonly borders: readonly (readonly [Corner, Corner])[]
}

const ANGLES = range(24).map((step) => (step * Math.PI) / 12)

export function shapeCells(marks: readonly SiteMark[], margin: number): CellShapes {
  const hubs = marks.filter(({ site }) => site.cell !== undefined)
  return { outlines: outlinesOf(hubs, margin), borders: hubs.length > 1 ? bordersOf(hubs) : [] }
}

/** Each cell's convex hull, with a rounded margin, so that a cell of one or two hubs has an outline too. */
function outlinesOf(hubs: readonly SiteMark[], margin: number): CellOutline[] {
  const around = ([x, y]: Corner): Corner[] =>
    ANGLES.map((angle) => [x + margin * Math.cos(angle), y + margin * Math.sin(angle)])
  return groups(hubs, ({ site }) => site.cell!).map(([cell, members]) => {
    const points = members.map(({ x, y }): Corner => [x, y])
    const corners = polygonHull((polygonHull(points) ?? points).flatMap(around))!
    const [x, y] = polygonCentroid(corners)
    return { cell, corners, centre: { x, y } }
  })
}

/** Voronoi edges. Four far points close the diagram, so that every edge between two hubs has both its ends. */
function bordersOf(hubs: readonly SiteMark[]): [Corner, Corner][] {
  const [origin] = hubs
  const far = 100 + 4 * Math.max(...hubs.map(({ x, y }) => Math.hypot(x - origin.x, y - origin.y)))
  const fence = [-far, far].flatMap((x) => [-far, far].map((y): Corner => [origin.x + x, origin.y + y]))
  const delaunay = Delaunay.from([...hubs.map(({ x, y }): Corner => [x, y]), ...fence])
  const { triangles, halfedges } = delaunay
  const { circumcenters } = delaunay.voronoi()
  const endOf = (edge: number): Corner => {
    const triangle = Math.floor(edge / 3)
    return [circumcenters[2 * triangle], circumcenters[2 * triangle + 1]]
  }
  const borders: [Corner, Corner][] = []
  halfedges.forEach((twin, edge) => {
    const [one, other] = [hubs[triangles[edge]], hubs[triangles[twin]]]
    if (twin > edge && one && other && one.site.cell !== other.site.cell) borders.push([endOf(edge), endOf(twin)])
  })
  return borders
}
