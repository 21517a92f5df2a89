/** Coordinate systems. Only those are offered that can be placed on WGS 84 to within 100 m. */
import { degreesEast, type Position } from '../../model/geography'
import type { ListedSystem } from './epsg-entry'

export interface Projection {
  readonly isInDegrees: boolean
  /** Whether surveyors give its north-south axis first, and so call that one X. */
  readonly isNorthFirst: boolean
  /**
   * Takes the values of the east-west and the north-south axis, which in some systems count westwards and southwards.
   * NaN where the system has no such point.
   */
  toPosition(across: number, up: number): Position
  /** Whether a position lies in the area that the system is made for, or near enough for it to be in use there. */
  covers(position: Position, strictly?: boolean): boolean
}

/** Why a system cannot be used: we do not know it, or lack the shift from its datum, or its formula. */
export type ProjectionFault = 'unknown' | 'datum' | 'projection'

/** Web Mercator, as it was known before it had a code of EPSG's. */
const OTHER_CODES: Record<string, string> = { 900913: '3857', 102100: '3857', 102113: '3857' }
const CODE = /^(?:(?:urn:ogc:def:crs:)?epsg:*\s*)?(\d+)$/i
/** The last authority of a WKT is the whole system's. */
const CODE_IN_WKT = /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?\]\s*\]$/
/** Countries stretch one zone of UTM over their whole width, and regions one of Gauss-Krüger. Other systems serve a little past their edges. */
const MARGIN = { utmDegrees: 13, zoneDegrees: 1.5, degrees: 0.5, shareOfArea: 0.25 }

/** The system with this EPSG code, PROJ string or WKT. */
export async function loadProjection(crs: string): Promise<Projection | ProjectionFault> {
  const code = (CODE.exec(crs.trim()) ?? CODE_IN_WKT.exec(crs.trim()))?.[1]
  if (code === undefined) return fromDefinition(crs)
  // Loaded on demand, as most lists are in degrees.
  const { listedSystem } = await import('./epsg-systems')
  const listed = listedSystem(Number(OTHER_CODES[code] ?? code))
  // A WKT may carry a code that is newer than the list.
  if (listed === 'unknown' && /^\s*(?:PROJ|GEOG)CR?S\[/.test(crs)) return fromDefinition(crs)
  return typeof listed === 'string' ? listed : fromDefinition(listed.definition, listed)
}

async function fromDefinition(definition: string, listed?: ListedSystem): Promise<Projection | ProjectionFault> {
  const { default: proj4 } = await import('proj4')
  try {
    const converter = proj4(definition, 'WGS84')
    const own = new proj4.Proj(definition) as unknown as Parsed
    const fault = listed ? undefined : faultOf(definition, own)
    if (fault) return fault
    const { axes = own.axis ?? 'en', area } = listed ?? {}
    const [east, north] = [axes.includes('w') ? -1 : 1, axes.includes('s') ? -1 : 1]
    return {
      isInDegrees: own.projName === 'longlat',
      isNorthFirst: /^[ns]/.test(axes),
      toPosition(across, up) {
        const [lon, lat] = orNaN(() => converter.forward([east * across, north * up]))
        // To a tenth of a millimetre.
        return { lat: Number(lat.toFixed(9)), lon: Number(lon.toFixed(9)) }
      },
      covers: (position, strictly = false) =>
        area ? isIn(position, area, strictly, sidewaysMarginOf(definition)) : Math.abs(position.lat) <= 90,
    }
  } catch {
    return /\+proj=|CR?S\[/.test(definition) ? 'projection' : 'unknown'
  }
}

/** What proj4js makes of a definition. */
interface Parsed {
  readonly projName: string
  readonly axis?: string
  readonly a: number
  readonly datum_params?: unknown
}

/** Given no shift between datums, proj4js applies none, which is hundreds of metres out on an older ellipsoid. */
function faultOf(definition: string, { a: radiusM, datum_params: shift }: Parsed): ProjectionFault | undefined {
  if (/\+nadgrids=(?!@null)|\+datum=NAD27/i.test(definition)) return 'datum'
  if (Math.abs(radiusM - 6_378_137) > 1 && !shift) return 'datum'
  // proj4js passes over these without a word.
  return /\+czech|UNIT\["grad|AXIS\[[^\]]*, ?(?:west|south)\b/i.test(definition) ? 'projection' : undefined
}

function sidewaysMarginOf(definition: string): number {
  return definition.includes('=utm') ? MARGIN.utmDegrees : definition.includes('=tmerc') ? MARGIN.zoneDegrees : 0
}

function isIn(
  { lat, lon }: Position,
  [west, south, east, north]: ListedSystem['area'],
  strictly: boolean,
  zoneMargin: number,
): boolean {
  const width = east - west + (east < west ? 360 : 0)
  const margin = (span: number): number => (strictly ? 0 : Math.max(MARGIN.degrees, MARGIN.shareOfArea * span))
  const [sideways, upwards] = [Math.max(strictly ? 0 : zoneMargin, margin(width)), margin(north - south)]
  return (
    Math.abs(degreesEast(lon, west + width / 2)) <= width / 2 + sideways &&
    lat >= south - upwards &&
    lat <= north + upwards
  )
}

function orNaN(convert: () => number[]): number[] {
  try {
    return convert()
  } catch {
    return [NaN, NaN]
  }
}
