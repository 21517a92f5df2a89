/** Moves as arrows, and pooling as dotted lines. */
import type { Point } from '../../model/label-space'
import { FADED, type Frame } from './frame'
import type { Mark } from './marks'
import { hasShortArrows, isDepot, touches, type MapMove } from './scene'

/** Arrows bow to their left by this share of their length, so that those along one street stay apart. */
const BOW = 0.14

export function paintLinks({ pen, palette, scene, marks, selectedId }: Frame): void {
  pen.save()
  pen.strokeStyle = palette.link
  pen.setLineDash([0.1, 3.5])
  for (const link of scene.links) {
    const [from, to] = [marks.get(link.from)!, marks.get(link.to)!]
    pen.lineWidth = touches(link, selectedId) ? 2.6 : 1.8
    pen.beginPath()
    pen.moveTo(from.x, from.y)
    pen.lineTo(to.x, to.y)
    pen.stroke()
  }
  pen.restore()
}

/** A selected site's moves are drawn whole and on top, and the others fade. */
export function paintMoves(frame: Frame): void {
  const { pen, palette, scene, marks, spacing, selectedId } = frame
  const isShort = hasShortArrows(scene)
  const chosen = scene.moves.filter((move) => touches(move, selectedId))
  const weight = Math.min(1, Math.max(0.55, spacing / 28))
  const widthOf = ({ modules }: MapMove): number => weight * Math.min(4, 0.5 + Math.sqrt(modules))
  pen.save()
  pen.strokeStyle = pen.fillStyle = palette.move
  for (const move of scene.moves) {
    const [from, to] = [marks.get(move.from)!, marks.get(move.to)!]
    if (touches(move, selectedId)) continue
    pen.globalAlpha = chosen.length > 0 || (from.site.isFaded && to.site.isFaded) ? FADED : 0.85
    const paint = isShort && isDepot(from.site) !== isDepot(to.site) ? paintShortArrow : paintArrow
    paint(frame, from, to, widthOf(move))
  }
  pen.strokeStyle = pen.fillStyle = palette.ink
  pen.globalAlpha = chosen.length > 30 ? 0.4 : 1
  for (const move of chosen) paintArrow(frame, marks.get(move.from)!, marks.get(move.to)!, widthOf(move) + 0.3)
  pen.restore()
}

function paintArrow({ pen }: Frame, from: Mark, to: Mark, width: number): void {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1
  // Marks that touch leave no room for an arrow between them, so theirs arches over.
  const room = length - from.radius - to.radius
  const bow = room < 10 ? (Math.max(from.radius, to.radius) + 9 * width) / length : BOW
  const bend = { x: (from.x + to.x) / 2 + bow * (to.y - from.y), y: (from.y + to.y) / 2 - bow * (to.x - from.x) }
  paintShaft(pen, towards(from, bend, from.radius + 1), bend, towards(to, bend, to.radius + 1.5), width)
}

/** Only the hub's end of a move to or from a depot, on the side that faces the depot. */
function paintShortArrow({ pen, spacing }: Frame, from: Mark, to: Mark, width: number): void {
  const [hub, depot] = isDepot(from.site) ? [to, from] : [from, to]
  const near = towards(hub, depot, hub.radius + 1)
  const far = towards(hub, depot, hub.radius + Math.min(26, Math.max(8, 0.55 * spacing)))
  const [tail, tip] = hub === to ? [far, near] : [near, far]
  paintShaft(pen, tail, tail, tip, width)
}

function paintShaft(pen: CanvasRenderingContext2D, tail: Point, bend: Point, tip: Point, width: number): void {
  const neck = towards(tip, bend, 1.5 + 3 * width)
  const [across, down] = [0.45 * (tip.y - neck.y), 0.45 * (neck.x - tip.x)]
  pen.lineWidth = width
  pen.beginPath()
  pen.moveTo(tail.x, tail.y)
  pen.quadraticCurveTo(bend.x, bend.y, neck.x, neck.y)
  pen.stroke()
  pen.beginPath()
  pen.moveTo(tip.x, tip.y)
  pen.lineTo(neck.x + across, neck.y + down)
  pen.lineTo(neck.x - across, neck.y - down)
  pen.fill()
}

function towards(from: Point, to: Point, distance: number): Point {
  const share = distance / (Math.hypot(to.x - from.x, to.y - from.y) || 1)
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }
}
