import type { Position } from '../../model/geography'

interface Projection {
  readonly isInDegrees: boolean
  /** NaN where the system has no such point. */
  toPosition(east: number, north: number): Position
}

/** The system with this EPSG code, PROJ string or WKT, or undefined if it is not known. */
export async function loadProjection(crs: string): Promise<Projection | undefined> {
  // Loaded on demand, as most lists are in degrees.
  const [{ default: proj4 }, { default: systems }] = await Promise.all([import('proj4'), import('proj4-list')])
  const code = /^(?:epsg:*\s*)?(\d+)$/i.exec(crs.trim())?.[1]
  const definition = code === undefined ? crs : (systems[`EPSG:${code}`]?.[1] ?? `EPSG:${code}`)
  try {
    const converter = proj4(definition, 'WGS84')
    return {
      isInDegrees: /\+proj=longlat|^\s*GEOGCS|^WGS84$/.test(definition),
      toPosition(east, north) {
        const [lon, lat] = orNaN(() => converter.forward([east, north]))
        // To a tenth of a millimetre.
        return { lat: Number(lat.toFixed(9)), lon: Number(lon.toFixed(9)) }
      },
    }
  } catch {
    return undefined
  }
}

function orNaN(convert: () => number[]): number[] {
  try {
    return convert()
  } catch {
    return [NaN, NaN]
  }
}
