/** Names, for as many sites and cells as have room, the most telling first. */
import { polygonContains } from 'd3-polygon'
import { distanceBetween, LabelSpace, type Box } from '../../drawing/label-space'
import type { Frame } from './frame'
import type { Mark } from './marks'
import type { CellOutline } from './cell-shapes'
import { isDepot, touches } from './scene'

const HEIGHT = 13
const LONGEST_NAME = 28
/** With more hubs than this in view, their names would be all that one saw. */
const MAX_NAMED_HUBS = 60

export function paintLabels(frame: Frame, outlines: readonly CellOutline[]): void {
  const { pen, view, scene, marks, selectedId } = frame
  const inView = [...marks.values()].filter((mark) => distanceBetween(mark, view) === 0)
  const space = new LabelSpace(view)
  for (const { x, y, radius } of inView) {
    space.take({ x: x - 0.8 * radius, y: y - 0.8 * radius, width: 1.6 * radius, height: 1.6 * radius })
  }
  const ends = new Set(scene.moves.filter((move) => touches(move, selectedId)).flatMap(({ from, to }) => [from, to]))
  const isKey = ({ site }: Mark): boolean =>
    site.id === selectedId || isDepot(site) || (ends.size <= 6 && ends.has(site.id))
  pen.textAlign = 'left'
  pen.textBaseline = 'middle'
  for (const mark of inView.filter(isKey)) nameSite(frame, space, mark, true)
  if (outlines.length > 1) for (const outline of outlines) nameCell(frame, space, outline, outlines)
  const others = inView.filter((mark) => !isKey(mark) && !mark.site.isFaded)
  if (others.length > MAX_NAMED_HUBS) return
  const rank = ({ site }: Mark): number => site.modules + (site.tone === 'steady' ? 0 : 1e6)
  for (const mark of others.sort((a, b) => rank(b) - rank(a))) nameSite(frame, space, mark, false)
}

function nameSite(frame: Frame, space: LabelSpace, { site, x, y, radius }: Mark, isKey: boolean): void {
  const { pen, palette, selectedId } = frame
  pen.font = `${isKey ? 600 : 400} 11px ${palette.font}`
  const text = shorten(site.name)
  const { width } = pen.measureText(text)
  const off = radius + (site.id === selectedId ? 8 : 3)
  const candidates = [
    { x: x + off, y: y - HEIGHT / 2 },
    { x: x - off - width, y: y - HEIGHT / 2 },
    { x: x - width / 2, y: y - off - HEIGHT + 1 },
    { x: x - width / 2, y: y + off - 1 },
  ].map((corner) => ({ ...corner, width, height: HEIGHT }))
  const box = site.id === selectedId ? space.takeBest(candidates) : space.takeFree(candidates)
  if (box) write(frame, text, box, isKey ? palette.ink : palette['faint-ink'])
}

/** Just outside the cell's edge where that is open ground, or else in a gap near its middle. */
function nameCell(frame: Frame, space: LabelSpace, outline: CellOutline, all: readonly CellOutline[]): void {
  const { pen, palette } = frame
  const { cell, corners, centre } = outline
  pen.font = `600 10px ${palette.font}`
  const text = shorten(cell).toUpperCase()
  const { width } = pen.measureText(text)
  const boxAt = (x: number, y: number): Box => ({ x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT })
  const isClear = ({ x, y }: Box): boolean =>
    !all.some((other) => [0, 0.5, 1].some((along) => polygonContains(other.corners, [x + along * width, y + 6])))
  const outside = corners
    .filter((_, index) => index % 2 === 0)
    .map(([x, y]) => {
      const angle = Math.atan2(y - centre.y, x - centre.x)
      return boxAt(x + (width / 2 + 4) * Math.cos(angle), y + 10 * Math.sin(angle))
    })
    .filter(isClear)
  const clearance = (box: Box): number =>
    Math.min(...all.filter((other) => other !== outline).map((other) => distanceBetween(other.centre, box)))
  const lead = (box: Box): number => clearance(box) - distanceBetween(centre, box)
  const inside = [0, -8, 8, -16, 16, -24, 24].map((down) => boxAt(centre.x, centre.y + down))
  const box = space.takeFree([...outside.filter((box) => lead(box) > 0).sort((a, b) => lead(b) - lead(a)), ...inside])
  if (box) write(frame, text, box, palette['faint-ink'])
}

function write({ pen, palette }: Frame, text: string, { x, y }: Box, colour: string): void {
  pen.strokeStyle = palette.ground
  pen.lineWidth = 3
  pen.strokeText(text, x, y + HEIGHT / 2)
  pen.fillStyle = colour
  pen.fillText(text, x, y + HEIGHT / 2)
}

function shorten(name: string): string {
  const letters = [...name]
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : name
}
