// How well the forecast holds on histories that played no part in choosing it.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runnerImport } from 'vite'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift, readJson } from '../support/command.mjs'

const SEEDS = [101, 102, 103]

export default async function ({ scratch }) {
  const backtest = (folder, since) => {
    hubshift('forecast', folder, '--out', scratch, '--backtest', '--since', since)
    return readJson(scratch, 'backtest.json').rows
  }
  const rows = []
  const lockers = join(process.env.HUBSHIFT_DATA ?? join(root, '../shared/data'), 'lockernyc')
  if (existsSync(lockers)) rows.push(judged('LockerNYC', [backtest(lockers, '2024-11-18')]))

  const cities = SEEDS.map((seed) => {
    const folder = join(scratch, `city-${seed}`)
    hubshift('example', folder, '--size', 'A', '--weeks', 0, '--history-weeks', 52, '--seed', seed, '--paper')
    return backtest(folder, '2026-03-09')
  })
  rows.push(judged('city A', cities))

  const { module } = await runnerImport(join(root, 'test/forecast/worlds.ts'), { configFile: false })
  for (const kind of Object.keys(module.WORLDS)) {
    const runs = SEEDS.map((seed) => {
      const { network, history } = module.worldOf(kind, seed, { weeks: 60 })
      const middle = history.firstDay + 7 * Math.floor(history.days / 14)
      return backtest(writeWorld(join(scratch, 'world'), network, history), timeOf(24 * middle).slice(0, 10))
    })
    rows.push(judged(kind, runs))
  }
  return rows
}

/** Each run has a row for ours, and one for each baseline. The target holds only if it does in every run. */
function judged(name, runs) {
  const meanLoss = (method) => (runs.reduce((sum, rows) => sum + rows[method].pinball, 0) / runs.length).toFixed(2)
  const held = runs.map(([ours]) => `${(100 * ours.held_95).toFixed(1)}%`).join(', ')
  return {
    name: `backtest of the second half: ${name}`,
    measured: `95% line held ${held}; pinball ${meanLoss(0)} (baselines ${meanLoss(1)}, ${meanLoss(2)})`,
    target: '92–98%; below both baselines',
    met: runs.every(
      ([ours, ...baselines]) =>
        ours.held_95 >= 0.92 && ours.held_95 <= 0.98 && baselines.every(({ pinball }) => ours.pinball < pinball),
    ),
  }
}

const timeOf = (hour) => new Date(hour * 3_600_000).toISOString().slice(0, 16)

function writeWorld(folder, { hubs }, { firstDay, periodHours, deliveries }) {
  mkdirSync(folder, { recursive: true })
  const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join('\n')}\n`)
  const counts = Array.from(deliveries, (parcels, at) => {
    const hour = timeOf(24 * firstDay + periodHours * Math.floor(at / hubs.length))
    return `${hubs[at % hubs.length].id},${hour},${Number.isNaN(parcels) ? -1 : parcels}`
  })
  write('settings.json', [JSON.stringify({ period_hours: periodHours })])
  write('hubs.csv', ['hub_id,lat,lon,cell', ...hubs.map(({ id, lat, lon, cell }) => [id, lat, lon, cell].join())])
  write('history.csv', ['hub_id,hour,parcels', ...counts])
  return folder
}
