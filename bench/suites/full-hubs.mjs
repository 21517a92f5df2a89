// How often a full hub is found, and how often a hub with room is taken for one.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { range, sum } from 'd3-array'
import { runnerImport } from 'vite'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift } from '../support/command.mjs'

const SEEDS = (process.env.HUBSHIFT_SEEDS ?? '201,202,203').split(',').map(Number)
const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')
const REAL = ['lockernyc', 'histories/lockernyc-daily', 'histories/pittsburgh', 'histories/chicago']

export default async function ({ scratch, parts = ['found', 'twins', 'worlds', 'cases'] }) {
  const { module: kit } = await runnerImport(join(root, 'test/demand/full-towns.ts'), { configFile: false })
  const measures = { found, twins, worlds, cases }
  const rows = []
  for (const part of parts) rows.push(...(await measures[part](kit, scratch)))
  return rows
}

function found({ SHAPES, fullTown, hubsSeenFull }) {
  return Object.keys(SHAPES).flatMap((shape) =>
    [8, 26].map((weeks) => {
      const towns = SEEDS.flatMap((seed) =>
        [17, 20, 23].flatMap((places) => [30, 60].map((rate) => fullTown({ shape, weeks, seed, places, rate }))),
      )
      const count = towns.filter((town) => hubsSeenFull(town).includes(0)).length
      return {
        name: `full hubs found: ${shape}, ${weeks} weeks`,
        measured: `${count} of ${towns.length}`,
        target: weeks > 8 ? '90%' : 'half',
        met: count >= (weeks > 8 ? 0.9 : 0.5) * towns.length,
      }
    }),
  )
}

/** Peaks that stop at exactly the room on record are full days by definition, so the stocks are set a little off. */
function falseAlarms(name, towns, { hubsSeenFull, stockedFor }) {
  const judged = towns.flatMap((town) => [0.83, 1.13].map((share) => stockedFor(town, share)))
  const [alarms, hubs] = [
    sum(judged, (town) => hubsSeenFull(town).length),
    sum(judged, (town) => town.history.hubCount),
  ]
  return { name: `false alarms: ${name}`, measured: `${alarms} of ${hubs}`, target: '1%', met: alarms <= 0.01 * hubs }
}

function twins(kit) {
  const towns = (shape) =>
    SEEDS.flatMap((seed) =>
      [8, 26].map((weeks) => kit.fullTown({ shape, weeks, seed, places: Infinity, rate: 40, hubs: 24 })),
    )
  const capped = SEEDS.flatMap((seed) => [8, 26, 52].map((weeks) => kit.cappedTown(seed, weeks)))
  return [
    ...Object.keys(kit.SHAPES).map((shape) => falseAlarms(`twins, ${shape}`, towns(shape), kit)),
    falseAlarms('capped towns', capped, kit),
  ]
}

function worlds(kit) {
  const towns = Object.keys(kit.WORLDS).flatMap((kind) => SEEDS.map((seed) => kit.worldOf(kind, seed)))
  return [falseAlarms('generated histories', towns, kit)]
}

async function cases(kit, scratch) {
  const cities = SEEDS.map((seed) => {
    const folder = join(scratch, `city-${seed}`)
    hubshift('example', folder, '--size', 'A', '--weeks', 0, '--history-weeks', 26, '--seed', seed)
    return folder
  })
  const rows = [falseAlarms('city A', await Promise.all(cities.map(kit.townIn)), kit)]
  for (const name of REAL.filter((real) => existsSync(join(DATA, real)))) {
    const town = await kit.townIn(join(DATA, name))
    const ends = range(4).map((quarters) => town.history.firstDay + town.history.days - 91 * quarters)
    rows.push(
      falseAlarms(
        name,
        ends.map((before) => ({ ...town, before })),
        kit,
      ),
    )
  }
  return rows
}
