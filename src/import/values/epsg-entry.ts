/** An entry of the package epsg-index, and what proj4js is given for it. */
import proj4 from 'proj4'

export interface EpsgEntry {
  readonly kind: string
  readonly proj4: string | null
  readonly wkt?: string | null
  /** North, west, south and east. */
  readonly bbox: readonly number[]
}

export interface ListedSystem {
  readonly definition: string
  /** A letter for the direction of each axis, as `sw` for a southing and then a westing. */
  readonly axes: string
  /** West, south, east and north, in degrees. */
  readonly area: readonly number[]
}

/** The code of the system of latitudes and longitudes on which a WKT rests. */
const BASE_CODE = /AUTHORITY\["EPSG","(\d+)"\]\](?=,PROJECTION|,VERT_CS|$)/
const UNUSED = / \+(?:axis=\w+|nadgrids=(?:"[^"]*"|[^@\s]\S*)|geoid\w+=\S+|vunits=\S+|type=crs|no_defs|wktext)/g

/** Others give a height alone, or a point in space, or have no definition. */
export function isForMaps({ kind, proj4: definition }: EpsgEntry): boolean {
  return Boolean(definition) && /^CRS-(?:PROJ|GEOG|GEOG3D|COMPOUND)CRS$/.test(kind)
}

/** The entry without what is never read, which is most of it. */
export function cutDown({ kind, proj4: definition, wkt, bbox }: EpsgEntry): EpsgEntry {
  return { kind, proj4: definition, wkt: BASE_CODE.exec(wkt ?? '')?.[0], bbox }
}

/** The package does not tell the order of the axes, unless one counts westwards or southwards. */
export function systemOf(entry: EpsgEntry, isNorthFirst: boolean): ListedSystem {
  const written = entry.proj4 ?? ''
  const bare = written.replace(UNUSED, '').replace('+datum=NAD27', '+ellps=clrk66')
  // proj4js's own shifts come first. The package often names a grid file instead, and has some rotations in the wrong unit.
  const shift = /@null|\+datum=/.test(bare) ? undefined : shiftOf(entry)
  const [north, west, south, east] = entry.bbox
  return {
    definition: shift ? `${bare.replace(/ \+towgs84=\S+/, '')} +towgs84=${shift}` : bare,
    axes: /\+axis=(\w\w)/.exec(written)?.[1] ?? (isNorthFirst ? 'ne' : 'en'),
    area: [west, south, east, north],
  }
}

function shiftOf({ wkt }: EpsgEntry): string | undefined {
  const code = BASE_CODE.exec(wkt ?? '')?.[1]
  if (code === undefined) return undefined
  const base = new proj4.Proj(`+proj=longlat +datum=EPSG_${code}`) as { datum_params?: readonly string[] | null }
  return base.datum_params?.join(',')
}
