import type { Box } from '../../drawing/geometry'
import type { SiteMark } from './marks'
import type { Palette } from './palette'
import type { MapContent } from './map-content'

/** The opacity of whatever is faded. */
export const FADED = 0.22

/** All that one painting of the map needs. Lengths are CSS pixels. */
export interface Painting {
  readonly pen: CanvasRenderingContext2D
  readonly palette: Palette
  /** The part of the map that is in view. */
  readonly view: Box
  readonly content: MapContent
  readonly marks: ReadonlyMap<string, SiteMark>
  /** The usual distance between neighbouring hubs. */
  readonly spacing: number
  readonly selectedId: string | null
}
