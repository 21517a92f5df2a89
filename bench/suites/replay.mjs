// What planning would have saved against the best simple rule, on real and on generated histories.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { randomLcg, randomPoisson } from 'd3-random'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift, readJson } from '../support/command.mjs'

export default async function ({ scratch }) {
  const replayed = (name, folder, ...options) => {
    const out = join(scratch, 'out')
    hubshift('study', 'replay', folder, '--out', out, '--fresh', ...options)
    const [, ...rules] = readJson(out, 'results.json').rows
    const measured = rules.map((rule) => `${rule.policy} ${(100 * rule.our_saving_share).toFixed(1)}%`).join(', ')
    return {
      name: `replay, ${name}`,
      measured,
      target: 'a saving on each',
      met: rules.every((rule) => rule.our_saving > 0),
    }
  }
  const rows = []
  const lockers = join(process.env.HUBSHIFT_DATA ?? join(root, '../shared/data'), 'lockernyc')
  if (existsSync(lockers)) {
    rows.push(replayed('LockerNYC', lockers), replayed('LockerNYC, second half', lockers, '--from', '2024-11-18'))
  }
  for (const swing of [0, 0.5]) {
    for (const noise of ['Poisson', 'capped']) {
      rows.push(replayed(`${swing ? 'drifting' : 'steady'} ${noise}`, writeTown(join(scratch, 'town'), swing, noise)))
    }
  }
  const city = join(scratch, 'city')
  hubshift('example', city, '--size', 'A', '--weeks', 0, '--history-weeks', 60)
  return [...rows, replayed('city A', city)]
}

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
    'settings.json': [JSON.stringify({ period_hours: 24, module_m3: 0.3, pooling_km: 0, tail_weeks: 4, ...costs })],
  }
  mkdirSync(folder, { recursive: true })
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), `${lines.join('\n')}\n`)
  return folder
}
