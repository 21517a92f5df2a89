/** What a map shows, as plain data. Screens build it; the map knows nothing of plans. */
import type { Position } from '../../model/geography'

/** How a hub is drawn. Tones differ in fill or lightness too, so that none rests on hue alone. */
export type MapTone = 'neutral' | 'gains' | 'loses' | 'risk-low' | 'risk-some' | 'risk-high' | 'closed'

export interface MapSite extends Position {
  readonly id: string
  readonly name: string
  /** Depots have none. */
  readonly cell?: string
  readonly modules: number
  readonly tone: MapTone
  /** A few characters for inside the mark, where they fit. */
  readonly badge?: string
  /** A few characters that are always drawn beside the mark, such as a stop's number. */
  readonly tag?: string
  /** As when a search does not find it. */
  readonly isFaded?: boolean
  /** A hub with a rule is marked with a pin. */
  readonly isRuled?: boolean
}

export interface MapLink {
  readonly from: string
  readonly to: string
}

export interface MapMove extends MapLink {
  readonly modules: number
}

export interface MapContent {
  readonly sites: readonly MapSite[]
  readonly moves: readonly MapMove[]
  /** Neighbours that divert parcels to each other. */
  readonly links: readonly MapLink[]
}

export const isDepot = (site: MapSite): boolean => site.cell === undefined

export const touches = (link: MapLink, siteId: string | null): boolean => link.from === siteId || link.to === siteId

/** Past this many, whole arrows to and from depots would hide the city, so each is drawn short, at its hub. */
const MAX_WHOLE_DEPOT_MOVES = 20

export function hasShortArrows({ sites, moves }: MapContent): boolean {
  const depots = new Set(sites.filter(isDepot).map(({ id }) => id))
  return moves.filter(({ from, to }) => depots.has(from) || depots.has(to)).length > MAX_WHOLE_DEPOT_MOVES
}
