import type { Box } from '../../drawing/label-space'
import type { Mark } from './marks'
import type { Palette } from './palette'
import type { Scene } from './scene'

/** The opacity of what stands back. */
export const FADED = 0.22

/** All that one painting of the map needs. Lengths are CSS pixels. */
export interface Frame {
  readonly pen: CanvasRenderingContext2D
  readonly palette: Palette
  /** The part of the map that is in view. */
  readonly view: Box
  readonly scene: Scene
  readonly marks: ReadonlyMap<string, Mark>
  /** The usual distance between neighbouring hubs. */
  readonly spacing: number
  readonly selectedId: string | null
}
