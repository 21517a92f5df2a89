/**
 * Writes src/import/values/epsg.json from PROJ's copy of the EPSG dataset. A system gets a definition only if proj4js
 * then agrees with PROJ all over its area, to 100 m less the stated error of the shift between datums.
 *
 *   micromamba create -p DIR -c conda-forge proj
 *   LD_LIBRARY_PATH=DIR/lib node scripts/coordinate-systems/make-table.mjs DIR
 */
import { writeFileSync } from 'node:fs'
import { greatest, max, rollups } from 'd3-array'
import proj4 from 'proj4'
import { openProj } from './libproj.mjs'

const LIMIT_M = 100
const STEPS = [0.02, 0.26, 0.5, 0.74, 0.98]
const ARC_SECOND = Math.PI / 180 / 3600
/** A datum on one of these, with no published shift, is centred on the Earth's mass as WGS 84 is. */
const MODERN = /\+(?:ellps=(?:GRS80|WGS84|GSK2011)|datum=(?:WGS84|NAD83))\b/

const proj = openProj(process.argv[2])
const wgs84 = proj.system(4326)
const [fromWgs84, shiftsUsed] = [new Map(), new Map()]

/** Latitude and longitude, in a grid over the area. */
function pointsIn([west, south, east, north]) {
  const width = east - west + (east < west ? 360 : 0)
  const lons = STEPS.map((step) => ((west + step * width + 540) % 360) - 180)
  return lons.flatMap((lon) => STEPS.map((step) => [south + step * (north - south), lon]))
}

function metresBetween([lat, lon], [otherLat, otherLon]) {
  const east = (((lon - otherLon + 540) % 360) - 180) * Math.cos((lat * Math.PI) / 180)
  return 111_200 * Math.hypot(lat - otherLat, east)
}

/** The seven parameters of `towgs84` that undo a pipeline from WGS 84. Its steps are small, so they add up. */
function shiftOf(pipeline) {
  const sum = [0, 0, 0, 0, 0, 0, 0]
  for (const step of pipeline.split('+step').filter((text) => /=(?:helmert|molobadekas)/.test(text))) {
    const value = (name) => Number(new RegExp(`\\+${name}=(\\S+)`).exec(step)?.[1] ?? 0)
    const turn = step.includes('coordinate_frame') ? -1 : 1
    const [rx, ry, rz] = ['rx', 'ry', 'rz'].map((name) => turn * value(name))
    // Molodensky-Badekas turns and scales about a point, which comes to a further translation.
    const [px, py, pz] = ['px', 'py', 'pz'].map(value)
    const moved = [ry * pz - rz * py, rz * px - rx * pz, rx * py - ry * px]
    const shift = ['x', 'y', 'z'].map(
      (name, at) => value(name) - moved[at] * ARC_SECOND - (value('s') / 1e6) * [px, py, pz][at],
    )
    const sign = step.includes('+inv') ? 1 : -1
    for (const [at, part] of [...shift, rx, ry, rz, value('s')].entries()) sum[at] += sign * part
  }
  const rounded = sum.map((part) => Number(part.toFixed(4)))
  return (rounded.slice(3).some(Boolean) ? rounded : rounded.slice(0, 3)).join(',')
}

/** Two letters for the directions of the axes, in the system's own order. */
function axesOf(system) {
  const axes = proj.axesOf(system)
  const letters = axes.map(({ direction }) => direction[0]).join('')
  // Near a pole both axes run north, or both south.
  return /^(?:[ew][ns]|[ns][ew])$/.test(letters) ? letters : /^north/i.test(axes[0].name) ? 'ne' : 'en'
}

/** Each point of the area, with PROJ's coordinates for it and the shift that gave them. */
function survey(system, areas) {
  const datum = proj.datumSystemOf(system)
  const id = proj.idOf(datum)
  if (!fromWgs84.has(id)) fromWgs84.set(id, proj.operation(wgs84, datum))
  const [shift, projection] = [fromWgs84.get(id), proj.projectionOf(system)]
  if (!shift) return []
  const points = areas.flatMap(pointsIn).map((position) => {
    const shifted = proj.apply(shift, position)
    // Asking PROJ what it used is slow, and points nearby that moved alike had the same.
    const key = [
      id,
      ...position.map((part, at) => `${Math.round(part / 2)} ${Math.round((shifted[at] - part) * 2e4)}`),
    ].join()
    if (!shiftsUsed.has(key)) shiftsUsed.set(key, proj.lastUsed(shift))
    return { position, ...shiftsUsed.get(key), written: projection ? proj.apply(projection, shifted) : shifted }
  })

  return points.filter(({ written, pipeline }) => pipeline && written.every(Number.isFinite))
}

function errorM(definition, axes, points) {
  try {
    const converter = proj4(definition, 'WGS84')
    const errors = points.map(({ position, written, accuracyM }) => {
      const along = (forward, back) =>
        axes.includes(forward) ? written[axes.indexOf(forward)] : -written[axes.indexOf(back)]
      const found = converter.forward([along('e', 'w'), along('n', 's')]).toReversed()
      return metresBetween(position, found) + Math.max(0, accuracyM)
    })
    return errors.some(Number.isNaN) ? Infinity : max(errors)
  } catch {
    return Infinity
  }
}

/** "definition|axes|areas", or why there is none. */
function entryOf(code) {
  const system = proj.system(code)
  const written = proj.definitionOf(system)
  const areas = proj.areasOf(system).filter(([west]) => west >= -180)
  const all = written ? survey(system, areas) : []
  if (all.length === 0) return 'projection'
  const known = all.filter(({ isGuess }) => !isGuess)
  const points = known.length > 0 ? known : MODERN.test(written) ? all : []
  if (points.length === 0) return 'datum'
  const bare = written
    .replace(/ \+(?:axis=\w+|towgs84=\S+|type=crs|no_defs|wktext|units=m\b|vunits=\S+)/g, '')
    .replace('+datum=NAD27', '+ellps=clrk66')
    .replace('+datum=NAD83', '+ellps=GRS80')

  const axes = axesOf(system)
  const candidates = [...new Set(points.map(({ pipeline }) => pipeline))].map((pipeline) => {
    const shift = shiftOf(pipeline)
    const definition =
      bare.includes('@null') || (shift === '0,0,0' && MODERN.test(bare)) ? bare : `${bare} +towgs84=${shift}`
    return { definition, error: errorM(definition, axes, points) }
  })
  const { definition, error } = greatest(candidates, (candidate) => -candidate.error)
  if (error <= LIMIT_M) return [definition, axes, areas.map((area) => area.join(' ')).join(',')].join('|')
  return error < 2000 ? 'datum' : 'projection'
}

const entries = [...new Set(proj.codes)].map((code) => [code, entryOf(code)])
const table = {
  source: `EPSG Geodetic Parameter Dataset ${proj.version}, © IOGP (epsg.org/terms-of-use.html), by way of PROJ`,
  systems: entries.map((entry) => entry.join('|')),
}
writeFileSync(new URL('../../src/import/values/epsg.json', import.meta.url), `${JSON.stringify(table, null, 2)}\n`)
const outcome = ([, entry]) => (entry.includes('|') ? 'placed' : `refused for its ${entry}`)
for (const [name, count] of rollups(entries, (some) => some.length, outcome)) console.log(`${count} ${name}`)
