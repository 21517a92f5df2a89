/** Moves as arrows, and diversions as dotted lines. */
import { arrowHead, towards, type Point } from '../../drawing/geometry'
import { FADED, type Painting } from './painting'
import type { SiteMark } from './marks'
import { hasShortArrows, isDepot, touches, type MapMove } from './map-content'

/** Arrows bow to their left by this share of their length, so that those along one street stay apart. */
const BOW = 0.14

/** Faint, as there are many, but for the selected site's. */
export function paintLinks({ pen, palette, content, marks, selectedId }: Painting): void {
  pen.save()
  pen.setLineDash([0.1, 4])
  for (const link of content.links) {
    const [from, to] = [marks.get(link.from)!, marks.get(link.to)!]
    if (Math.hypot(to.x - from.x, to.y - from.y) < from.radius + to.radius + 3) continue
    const isSelected = touches(link, selectedId)
    pen.strokeStyle = isSelected ? palette.ink : palette.link
    pen.lineWidth = isSelected ? 2.4 : 1.4
    pen.beginPath()
    pen.moveTo(from.x, from.y)
    pen.lineTo(to.x, to.y)
    pen.stroke()
  }
  pen.restore()
}

/** All but the selected site's moves. They fade while it has any. */
export function paintOtherMoves(painting: Painting): void {
  const { pen, palette, content, marks, selectedId } = painting
  const isShort = hasShortArrows(content)
  const others = content.moves.filter((move) => !touches(move, selectedId))
  pen.save()
  pen.strokeStyle = pen.fillStyle = palette.move
  for (const move of others) {
    const [from, to] = [marks.get(move.from)!, marks.get(move.to)!]
    const isFaded = others.length < content.moves.length || (from.site.isFaded && to.site.isFaded)
    const paint = isShort && isDepot(from.site) !== isDepot(to.site) ? paintShortArrow : paintArrow
    pen.globalAlpha = isFaded ? FADED : 0.85
    paint(painting, from, to, widthOf(painting, move))
  }
  pen.restore()
}

/** These are drawn at full length, even to a depot. */
export function paintSelectedMoves(painting: Painting): void {
  const { pen, palette, content, marks, selectedId } = painting
  const moves = content.moves.filter((move) => touches(move, selectedId))
  pen.save()
  pen.strokeStyle = pen.fillStyle = palette.ink
  pen.globalAlpha = Math.max(FADED, Math.min(1, 3 / Math.sqrt(moves.length)))
  for (const move of moves)
    paintArrow(painting, marks.get(move.from)!, marks.get(move.to)!, widthOf(painting, move) + 0.3)
  pen.restore()
}

/** Thicker for more modules, and thinner where hubs are crowded. */
function widthOf({ spacing }: Painting, { modules }: MapMove): number {
  return Math.min(1, Math.max(0.55, spacing / 26)) * Math.min(4, 0.5 + Math.sqrt(modules))
}

function paintArrow({ pen }: Painting, from: SiteMark, to: SiteMark, width: number): void {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1
  // Marks that touch leave no room for an arrow between them, so theirs arches over.
  const room = length - from.radius - to.radius
  const bow = room < 10 ? (Math.max(from.radius, to.radius) + 9 * width) / length : BOW
  const bend = { x: (from.x + to.x) / 2 + bow * (to.y - from.y), y: (from.y + to.y) / 2 - bow * (to.x - from.x) }
  paintShaft(pen, towards(from, bend, from.radius + 1), bend, towards(to, bend, to.radius + 1.5), width)
}

/** Only the hub's end of a move to or from a depot, on the side that faces the depot. */
function paintShortArrow({ pen, spacing }: Painting, from: SiteMark, to: SiteMark, width: number): void {
  const [hub, depot] = isDepot(from.site) ? [to, from] : [from, to]
  const near = towards(hub, depot, hub.radius + 1)
  const far = towards(hub, depot, hub.radius + Math.min(26, Math.max(8, 0.55 * spacing)))
  const [tail, tip] = hub === to ? [far, near] : [near, far]
  paintShaft(pen, tail, tail, tip, width)
}

function paintShaft(pen: CanvasRenderingContext2D, tail: Point, bend: Point, tip: Point, width: number): void {
  const headLength = 1.5 + 3 * width
  const neck = towards(tip, bend, headLength)
  pen.lineWidth = width
  pen.beginPath()
  pen.moveTo(tail.x, tail.y)
  pen.quadraticCurveTo(bend.x, bend.y, neck.x, neck.y)
  pen.stroke()
  pen.beginPath()
  for (const { x, y } of arrowHead(neck, tip, 0.45 * headLength)) pen.lineTo(x, y)
  pen.fill()
}
