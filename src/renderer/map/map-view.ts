/** A Leaflet map with no tiles: our content, a scale bar and any base map. */
import 'leaflet/dist/leaflet.css'
import { canvas, control, geoJSON, latLngBounds, map as createMap, type GeoJSON, type LatLng, type Map } from 'leaflet'
import type { Position } from '../../model/geography'
import { paletteOf } from './palette'
import type { MapContent } from './map-content'
import { latLngNear, ContentLayer } from './content-layer'

const MARGIN = 34
const MAX_FIT_ZOOM = 16
/** A depot that would shrink the hubs by more zoom levels than this is left out of the first view. */
const MAX_ZOOM_FOR_DEPOTS = 0.8

export class MapView {
  readonly map: Map
  readonly layer = new ContentLayer()
  readonly #baseRenderer = canvas({ padding: 0.4 })
  readonly #resizes = new ResizeObserver(() => this.#resize())
  #content: MapContent = { sites: [], moves: [], links: [] }
  #base: GeoJSON | undefined
  /** Until the planner pans or zooms, the view follows the size of the window. */
  #isFitted = true

  constructor(element: HTMLElement) {
    // Leaflet's zoom animation ends on a timer, which fails if the screen has been left by then.
    const zooming = { zoomAnimation: false, zoomSnap: 0, zoomDelta: 0.75, minZoom: 1, maxZoom: 19 }
    this.map = createMap(element, { ...zooming, zoomControl: false, attributionControl: false, trackResize: false })
    this.map.setView([0, 0], 1).addLayer(this.layer)
    this.map.on('movestart', () => (this.#isFitted = false))
    control.scale({ imperial: false, position: 'bottomright' }).addTo(this.map)
    this.#resizes.observe(element)
    void document.fonts.ready.then(() => this.layer.repaint())
  }

  show(content: MapContent, selectedId: string | null): void {
    const isFirst = this.#content.sites.length === 0
    this.#content = content
    if (isFirst) this.fit()
    this.layer.show(content, selectedId)
  }

  showBase(shapes: object | undefined): void {
    this.#base?.remove()
    this.#base = undefined
    if (!shapes) return
    this.#base = geoJSON(shapes as Parameters<typeof geoJSON>[0], {
      interactive: false,
      style: { renderer: this.#baseRenderer, weight: 1, fillOpacity: 0.15 },
      // Points would be taken for hubs.
      pointToLayer: () => geoJSON(),
    })
    this.restyle()
    this.#base.addTo(this.map)
  }

  fit(): void {
    const { sites } = this.#content
    if (sites.length === 0) return
    const hubs = sites.filter(({ cell }) => cell !== undefined)
    const [near, all] = [hubs.length > 0 ? hubs : sites, sites].map((some) =>
      latLngBounds(some.map((site) => this.#latLng(site))),
    )
    const isDepotFar = this.map.getBoundsZoom(near) - this.map.getBoundsZoom(all) > MAX_ZOOM_FOR_DEPOTS
    const bounds = isDepotFar && hubs.length > 5 ? near : all
    this.map.fitBounds(bounds, { padding: [MARGIN, MARGIN], maxZoom: MAX_FIT_ZOOM, animate: false })
    this.#isFitted = true
  }

  /** Pans no further than it must. */
  reveal(position: Position): void {
    this.map.panInside(this.#latLng(position), { padding: [MARGIN - 2, MARGIN - 2], animate: false })
  }

  /** Centres on these places, close enough to tell them from their neighbours. */
  goTo(positions: readonly Position[]): void {
    const bounds = latLngBounds(positions.map((position) => this.#latLng(position)))
    const maxZoom = Math.max(this.map.getZoom(), MAX_FIT_ZOOM - 2)
    this.map.fitBounds(bounds, { padding: [MARGIN, MARGIN], maxZoom, animate: false })
  }

  /** After a change of theme. */
  restyle(): void {
    this.#base?.setStyle({ color: paletteOf(this.map.getContainer()).base })
    this.layer.repaint()
  }

  remove(): void {
    this.#resizes.disconnect()
    this.map.remove()
  }

  #latLng(position: Position): LatLng {
    return latLngNear(this.#content.sites[0] ?? position, position)
  }

  #resize(): void {
    const wasFitted = this.#isFitted
    this.map.invalidateSize({ animate: false })
    if (wasFitted) this.fit()
  }
}
