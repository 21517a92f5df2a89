/**
 * Checks each system of the package epsg-index against PROJ, and writes src/import/values/epsg-findings.json. A system
 * is refused unless proj4js agrees with PROJ all over its area, to 100 m less the stated error of the shift between
 * datums. Run it whenever epsg-index or proj4 changes.
 *
 *   micromamba create -p DIR -c conda-forge proj
 *   LD_LIBRARY_PATH=DIR/lib node scripts/coordinate-systems/check-systems.mjs DIR
 */
import { readFileSync, writeFileSync } from 'node:fs'
import { max, rollups } from 'd3-array'
import proj4 from 'proj4'
import { runnerImport } from 'vite'
import { openProj } from './libproj.mjs'

const LIMIT_M = 100
const STEPS = [0.02, 0.26, 0.5, 0.74, 0.98]
/** A datum on one of these, with no published shift, is centred on the Earth's mass as WGS 84 is. */
const MODERN = /\+(?:ellps=(?:GRS80|WGS84|GSK2011)|datum=(?:WGS84|NAD83))\b/

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))
const { isForMaps, systemOf } = (await runnerImport('./src/import/values/epsg-entry.ts')).module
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

function isNorthFirst(system) {
  const axes = proj.axesOf(system)
  const [first, second] = axes.map(({ direction }) => direction)
  // Near a pole both axes run north, or both south.
  return first === second ? /^north/i.test(axes[0].name) : first === 'north'
}

/** Each point of the area, with PROJ's coordinates for it and the shift that gave them. */
function survey(system, area) {
  const datum = proj.datumSystemOf(system)
  const id = proj.idOf(datum)
  if (!fromWgs84.has(id)) fromWgs84.set(id, proj.operation(wgs84, datum))
  const [shift, projection] = [fromWgs84.get(id), proj.projectionOf(system)]
  if (!shift) return []
  const points = pointsIn(area).map((position) => {
    const shifted = proj.apply(shift, position)
    // Asking PROJ what it used is slow, and points nearby that moved alike had the same.
    const key = [
      id,
      ...position.map((part, at) => `${Math.round(part / 2)} ${Math.round((shifted[at] - part) * 2e4)}`),
    ].join()
    if (!shiftsUsed.has(key)) shiftsUsed.set(key, proj.lastUsed(shift))
    return {
      position,
      shifted,
      ...shiftsUsed.get(key),
      written: projection ? proj.apply(projection, shifted) : shifted,
    }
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

/** Whether the formula alone is right, with no shift between datums. Null where PROJ's angles are not from Greenwich. */
function isFormulaRight({ definition, axes }, points) {
  if (definition.includes('+pm=')) return null
  const unshifted = points.map(({ shifted, written }) => ({ position: shifted, written, accuracyM: 0 }))
  return errorM(definition.replace(/ \+towgs84=\S+/, ''), axes, unshifted) <= LIMIT_M / 2
}

function outcomeOf(code, entry) {
  // The package has Esri's numbers too.
  if (!proj.codes.includes(code)) return 'notEpsg'
  const system = proj.system(code)
  const listed = systemOf(entry, isNorthFirst(system))
  const all = survey(system, listed.area)
  if (all.length === 0) return 'projection'
  const known = all.filter(({ isGuess }) => !isGuess)
  const points = known.length > 0 ? known : MODERN.test(listed.definition) ? all : []
  const error = errorM(listed.definition, listed.axes, points.length > 0 ? points : all)
  if (points.length > 0 && error <= LIMIT_M) return listed.axes === 'ne' ? 'northFirst' : 'placed'
  return (isFormulaRight(listed, all) ?? error < 2000) ? 'datum' : 'projection'
}

const outcomes = Object.entries(readJson('node_modules/epsg-index/all.json'))
  .filter(([, entry]) => isForMaps(entry))
  .map(([code, entry]) => ({ code: Number(code), outcome: outcomeOf(Number(code), entry) }))

/** As "2000-2007 2009". A run passes over numbers that are no system's. */
function runsOf(wanted) {
  const runs = []
  for (const [at, { code, outcome }] of outcomes.entries()) {
    if (outcome !== wanted) continue
    if (outcomes[at - 1]?.outcome === wanted) runs.at(-1)[1] = code
    else runs.push([code])
  }
  return runs.map((run) => run.join('-')).join(' ')
}

const versionOf = (name) => [name, readJson(`node_modules/${name}/package.json`).version]
const findings = {
  checked: Object.fromEntries(['epsg-index', 'proj4'].map(versionOf)),
  against: `PROJ with EPSG ${proj.version}`,
  notEpsg: runsOf('notEpsg'),
  refusedForDatum: runsOf('datum'),
  refusedForProjection: runsOf('projection'),
  northFirst: runsOf('northFirst'),
}
writeFileSync('src/import/values/epsg-findings.json', `${JSON.stringify(findings, null, 2)}\n`)
console.log(
  Object.fromEntries(
    rollups(
      outcomes,
      (some) => some.length,
      ({ outcome }) => outcome,
    ),
  ),
)
