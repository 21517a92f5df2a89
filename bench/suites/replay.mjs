// What planning would have cost beside the rule `balance`, on real and on generated histories.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { randomLcg, randomPoisson } from 'd3-random'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift, readJson } from '../support/command.mjs'

const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')

/** The folders in `histories`, each with the first of the 52 weeks that are replayed. */
const HISTORIES = { 'lockernyc-daily': '2024-07-01', pittsburgh: '2017-06-26', chicago: '2015-06-29' }

/** Our cost ÷ that of `balance`: the most for any history, and for the geometric mean of the real ones. */
const WORST_RATIO = 1.01
const WORST_MEAN_RATIO = 0.97

const PARTS = {
  real: (scratch) => [...realHistories(scratch), ...lockerNyc(scratch)],
  generated: (scratch) => [...towns(scratch), cityA(scratch)],
}

export default async function ({ scratch, parts = Object.keys(PARTS) }) {
  const unknown = parts.find((part) => !Object.hasOwn(PARTS, part))
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`)
  return parts.flatMap((part) => PARTS[part](scratch))
}

function realHistories(scratch) {
  const rows = Object.entries(HISTORIES).flatMap(([name, from]) => {
    const folder = join(DATA, 'histories', name)
    return isThere(folder) ? replayed(scratch, name, folder, '--from', from, '--weeks', 52) : []
  })
  // A mean over fewer histories would not be the figure that the target is for.
  if (rows.length < Object.keys(HISTORIES).length) return rows
  const mean = rows.reduce((product, { ratio }) => product * ratio, 1) ** (1 / rows.length)
  return rows.concat({
    name: 'replay, geometric mean of the three real histories',
    measured: `${against(mean)} \`balance\``,
    target: 'at least 3% under',
    met: mean <= WORST_MEAN_RATIO,
  })
}

function lockerNyc(scratch) {
  const folder = join(DATA, 'lockernyc')
  if (!isThere(folder)) return []
  return [
    replayed(scratch, 'LockerNYC', folder),
    replayed(scratch, 'LockerNYC, second half', folder, '--from', '2024-11-18'),
  ]
}

function towns(scratch) {
  return [0, 0.5].flatMap((swing) =>
    ['Poisson', 'capped'].map((noise) =>
      replayed(scratch, `${swing ? 'drifting' : 'steady'} ${noise}`, writeTown(join(scratch, 'town'), swing, noise)),
    ),
  )
}

function cityA(scratch) {
  const city = join(scratch, 'city')
  hubshift('example', city, '--size', 'A', '--weeks', 0, '--history-weeks', 60)
  return replayed(scratch, 'city A', city)
}

function isThere(folder) {
  if (!existsSync(folder)) console.log(`Skipped, as it is missing: ${folder}`)
  return existsSync(folder)
}

function replayed(scratch, name, folder, ...options) {
  const out = join(scratch, 'out')
  hubshift('study', 'replay', folder, '--out', out, '--fresh', ...options)
  const { rows, foresight } = readJson(out, 'results.json')
  const [ours, balance] = ['ours', 'balance'].map((policy) => rows.find((row) => row.policy === policy))
  const [other] = rows.filter((row) => row !== ours && row !== balance).sort((a, b) => a.total_cost - b.total_cost)
  const cost = ({ total_cost }) => Math.round(total_cost).toLocaleString('en-US')
  const ratio = ours.total_cost / balance.total_cost
  return {
    name: `replay, ${name}`,
    measured:
      `${against(ratio)}: ours ${cost(ours)}, balance ${cost(balance)}, ${other.policy} ${cost(other)}, ` +
      `foresight ${cost(foresight)}`,
    target: 'never more than 1% above `balance`',
    met: ratio <= WORST_RATIO,
    ratio,
  }
}

const against = (ratio) => `${(100 * Math.abs(ratio - 1)).toFixed(2)}% ${ratio > 1 ? 'above' : 'under'}`

/** 12 hubs of 10 to 40 parcels a day over 60 weeks. Levels swing in waves of 36 weeks, each hub in its own time. */
function writeTown(folder, swing, noise) {
  const random = randomLcg(0.5)
  const poisson = randomPoisson.source(random)
  const draw = (mean) => (noise === 'Poisson' ? poisson(mean)() : Math.round(mean * (0.7 + 0.6 * random())))
  const hubs = Array.from({ length: 12 }, (_, at) => ({
    id: `H${at}`,
    level: 10 + 30 * random(),
    phase: 2 * Math.PI * random(),
  }))
  const counts = Array.from({ length: 7 * 60 }, (_, day) => {
    const date = new Date(Date.UTC(2026, 0, 5 + day)).toISOString().slice(0, 10)
    return hubs.map(
      ({ id, level, phase }) => `${id},${date}T00:00,${draw(level * (1 + swing * Math.sin(phase + day / 40)))}`,
    )
  })
  const costs = { holding_cost: 10, consignment_cost: 100, relocation_fixed_cost: 25, relocation_cost_per_km: 0 }
  const files = {
    'hubs.csv': ['hub_id,lat,lon', ...hubs.map(({ id }, at) => `${id},${50 + at / 200},8`)],
    'history.csv': ['hub_id,hour,deliveries', ...counts.flat()],
    'settings.json': [
      JSON.stringify({ period_hours: 24, country: 'none', module_m3: 0.3, pooling_km: 0, tail_weeks: 4, ...costs }),
    ],
  }
  mkdirSync(folder, { recursive: true })
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), `${lines.join('\n')}\n`)
  return folder
}
