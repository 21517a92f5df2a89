// How well the forecast holds on histories that played no part in choosing it.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runnerImport } from 'vite'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift, readJson } from '../support/command.mjs'

const SEEDS = [101, 102, 103]
const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')

/** Each real history's first week to test, and the pinball loss of statsforecast 2.0.3's AutoETS on its weekly peaks. */
const REAL = [
  { name: 'histories/lockernyc-daily', since: '2024-11-18', autoEts: 0.813 },
  { name: 'histories/pittsburgh', since: '2017-06-26', autoEts: 1.255 },
  { name: 'histories/chicago', since: '2015-06-29', autoEts: 0.751 },
  { name: 'lockernyc', since: '2024-11-18' },
]

export default async function ({ scratch, parts = ['real', 'generated'] }) {
  const backtest = (folder, since) => {
    hubshift('forecast', folder, '--out', scratch, '--backtest', '--since', since)
    return readJson(scratch, 'backtest.json')
  }
  const real = parts.includes('real') ? REAL.filter(({ name }) => existsSync(join(DATA, name))) : []
  return [
    ...real.map((history) => judgedReal(history, backtest(join(DATA, history.name), history.since))),
    ...(parts.includes('generated') ? await generated(scratch, backtest) : []),
  ]
}

async function generated(scratch, backtest) {
  const rows = []
  const cities = SEEDS.map((seed) => {
    const folder = join(scratch, `city-${seed}`)
    hubshift('example', folder, '--size', 'A', '--weeks', 0, '--history-weeks', 52, '--seed', seed, '--paper')
    return backtest(folder, '2026-03-09')
  })
  rows.push(judged('city A', cities))

  const { module } = await runnerImport(join(root, 'test/demand/worlds.ts'), { configFile: false })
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

const percent = (share) => `${(100 * share).toFixed(1)}%`
const isBetween = (share, least, most) => share >= least && share <= most

function judgedReal({ name, autoEts = Infinity }, { rows: [ours, , resampled], horizons }) {
  const [far, , farResampled] = horizons.at(-1).rows
  return {
    name: `backtest: ${name}`,
    measured:
      `lines held ${percent(ours.held_80)} and ${percent(ours.held_95)}; pinball ${ours.pinball.toFixed(3)} ` +
      `(resampled ${resampled.pinball.toFixed(3)}); six weeks ahead ${percent(far.held_95)}, ` +
      `${far.pinball.toFixed(3)} (${farResampled.pinball.toFixed(3)})`,
    target: `74–86% and 92–98%; at most resampled days${autoEts < Infinity ? ` and AutoETS's ${autoEts}` : ''}`,
    met:
      isBetween(ours.held_80, 0.74, 0.86) &&
      isBetween(ours.held_95, 0.92, 0.98) &&
      ours.pinball <= Math.min(resampled.pinball, autoEts),
  }
}

/** The target holds only if it does in every run. */
function judged(name, backtests) {
  const runs = backtests.map(({ rows }) => rows)
  const meanLoss = (method) => (runs.reduce((sum, rows) => sum + rows[method].pinball, 0) / runs.length).toFixed(2)
  const held = runs.map(([ours]) => percent(ours.held_95)).join(', ')
  return {
    name: `backtest of the second half: ${name}`,
    measured: `95% line held ${held}; pinball ${meanLoss(0)} (baselines ${meanLoss(1)}, ${meanLoss(2)})`,
    target: '92–98%; below both baselines',
    met: runs.every(
      ([ours, ...baselines]) =>
        isBetween(ours.held_95, 0.92, 0.98) && baselines.every(({ pinball }) => ours.pinball < pinball),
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
  write('settings.json', [JSON.stringify({ period_hours: periodHours, country: 'none' })])
  write('hubs.csv', ['hub_id,lat,lon,cell', ...hubs.map(({ id, lat, lon, cell }) => [id, lat, lon, cell].join())])
  write('history.csv', ['hub_id,hour,parcels', ...counts])
  return folder
}
