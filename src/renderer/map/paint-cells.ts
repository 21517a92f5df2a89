import { polygonCentroid, polygonHull } from 'd3-polygon'
import type { Point } from '../../model/label-space'
import type { Frame } from './frame'
import type { Mark } from './marks'

type Corner = [x: number, y: number]

export interface CellOutline {
  readonly cell: string
  readonly corners: Corner[]
  readonly centre: Point
}

const TURNS = Array.from({ length: 24 }, (_, step) => (step * Math.PI) / 12)

/** Each cell's convex hull, with a rounded margin, so that a cell of one or two hubs has an outline too. */
export function outlineCells(marks: readonly Mark[], margin: number): CellOutline[] {
  const members = new Map<string, Corner[]>()
  for (const { site, x, y } of marks) {
    if (site.cell !== undefined) members.set(site.cell, [...(members.get(site.cell) ?? []), [x, y]])
  }
  return [...members].map(([cell, hubs]) => {
    const around = ([x, y]: Corner): Corner[] =>
      TURNS.map((turn) => [x + margin * Math.cos(turn), y + margin * Math.sin(turn)])
    const corners = polygonHull((polygonHull(hubs) ?? hubs).flatMap(around))!
    const [x, y] = polygonCentroid(corners)
    return { cell, corners, centre: { x, y } }
  })
}

export function paintCells({ pen, palette }: Frame, outlines: readonly CellOutline[]): void {
  pen.beginPath()
  for (const { corners } of outlines) {
    pen.moveTo(...corners[0])
    for (const corner of corners) pen.lineTo(...corner)
    pen.closePath()
  }
  pen.fillStyle = palette.land
  pen.fill()
  pen.strokeStyle = palette.border
  pen.lineWidth = 1
  pen.stroke()
}
