import { Canvas, DomUtil, latLng, type Bounds, type LatLng, type Map as LeafletMap } from 'leaflet'
import { degreesEast, type Position } from '../../model/geography'
import type { Point } from '../../drawing/label-space'
import { shapeCells, type CellShapes } from './cell-shapes'
import type { Frame } from './frame'
import { largeHubModules, markAt, placeMarks, unitRadius, usualSpacing, type Mark } from './marks'
import { paintCells } from './paint-cells'
import { paintLabels } from './paint-labels'
import { paintLinks, paintOtherMoves, paintSelectedMoves } from './paint-lines'
import { paintPins, paintSelection, paintSites } from './paint-sites'
import { paletteOf } from './palette'
import { isDepot, type Scene } from './scene'

/** Keeps a network that straddles the date line in one piece. */
export function latLngNear(origin: Position, { lat, lon }: Position): LatLng {
  return latLng(lat, origin.lon + degreesEast(lon, origin.lon))
}

interface Placing {
  readonly key: string
  readonly marks: ReadonlyMap<string, Mark>
  readonly cells: CellShapes
  readonly spacing: number
}

/**
 * Leaflet's canvas renderer, painting a whole scene in one pass in place of a layer for each shape. Leaflet sizes the
 * canvas, carries it along in a pan or zoom, and then calls `_draw`, with `_ctx` set to layer pixels.
 */
export class SceneLayer extends Canvas {
  declare private readonly _ctx: CanvasRenderingContext2D
  declare private readonly _bounds: Bounds
  declare private readonly _redraw: () => void
  #scene: Scene = { sites: [], moves: [], links: [] }
  #selectedId: string | null = null
  #placing: Placing | undefined
  #repainting = 0

  constructor() {
    super({ padding: 0.4, pane: 'markerPane' })
  }

  show(scene: Scene, selectedId: string | null): void {
    if (scene.sites !== this.#scene.sites) this.#placing = undefined
    this.#scene = scene
    this.#selectedId = selectedId
    this.repaint()
  }

  /** Once, before the next frame, however often it is asked. */
  repaint(): void {
    cancelAnimationFrame(this.#repainting)
    this.#repainting = requestAnimationFrame(() => this._map && this._redraw())
  }

  /** Positions are in layer pixels. */
  markAt(point: Point): Mark | undefined {
    return markAt(this.#placing?.marks.values() ?? [], point)
  }

  protected _draw(): void {
    cancelAnimationFrame(this.#repainting)
    if (this.#scene.sites.length === 0) return
    // After a zoom Leaflet leaves the canvas between pixels, which blurs it.
    DomUtil.setPosition(this._ctx.canvas, this._bounds.min!)
    const map = this._map
    const { marks, cells, spacing } = this.#place(map)
    const { x, y } = map.containerPointToLayerPoint([0, 0])
    const frame: Frame = {
      pen: this._ctx,
      palette: paletteOf(map.getContainer()),
      view: { x, y, width: map.getSize().x, height: map.getSize().y },
      scene: this.#scene,
      selectedId: this.#selectedId,
      marks,
      spacing,
    }
    frame.pen.lineCap = frame.pen.lineJoin = 'round'
    paintCells(frame, cells)
    paintLinks(frame)
    // Arrows pass over hubs that have nothing to tell, and under those that do.
    const isPlain = ({ site }: Mark): boolean => site.tone === 'steady' && !isDepot(site)
    paintSites(frame, [...marks.values()].filter(isPlain))
    paintOtherMoves(frame)
    paintSites(
      frame,
      [...marks.values()].filter((mark) => !isPlain(mark)),
    )
    paintSelectedMoves(frame)
    paintSelection(frame)
    paintPins(frame)
    paintLabels(frame, cells.outlines)
  }

  /** A pan leaves layer pixels as they were, so only a zoom or new sites need a new placing. */
  #place(map: LeafletMap): Placing {
    const key = `${map.getZoom()} ${map.getPixelOrigin().toString()}`
    if (this.#placing?.key === key) return this.#placing
    const { sites } = this.#scene
    const points = sites.map((site) => map.project(latLngNear(sites[0], site)).subtract(map.getPixelOrigin()))
    const spacing = usualSpacing(points)
    const large = largeHubModules(sites.filter((site) => !isDepot(site)))
    const unit = unitRadius(spacing, large, sites.length)
    const marks = placeMarks(sites, points, unit)
    const cells = shapeCells(marks, unit * Math.sqrt(large) + Math.min(16, 0.3 * spacing))
    this.#placing = { key, marks: new Map(marks.map((mark) => [mark.site.id, mark])), cells, spacing }
    return this.#placing
  }
}
