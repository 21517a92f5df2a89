import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { addWeeks, timeOf } from '../../src/model/calendar'
import { START } from '../demand/histories'
import { parcelsOf, turnAway } from '../demand/parcel-streams'
import { hubshift, scratchFolder } from '../support/product'

const DAYS = 84

/** A is always full, B has been offline for a fortnight, C is well, and K is only listed. */
function troubledTown() {
  const folder = scratchFolder()
  const all = parcelsOf({ hubs: ['A', 'B', 'C'].map((id) => ({ id })) }, DAYS, (hub) => (hub === 0 ? 45 : 26))
  const rows = turnAway(all, () => 20).taken.filter(({ id, day }) => id !== 'B' || day < DAYS - 14)
  const files = {
    'hubs.csv': ['hub_id,lat,lon,modules', 'A,50,8,2', 'B,50.03,8,4', 'C,50.06,8,4', 'K,50.001,8,0'],
    'depots.csv': ['depot_id,lat,lon,modules', 'DEPOT,50.01,8.04,20'],
    'history.csv': [
      'hub_id,arrived,left',
      ...rows.map(({ id, time, left }) => [id, timeOf(time), timeOf(left)].join()),
    ],
    'settings.json': [
      JSON.stringify({
        period_hours: 24,
        module_m3: 0.3,
        min_modules: 1,
        scenario_count: 200,
        holding_cost: 25,
        consignment_cost: 150,
      }),
    ],
  }
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), lines.join('\n'))
  return folder
}

function run(command, ...flags) {
  const out = scratchFolder()
  const { status, stderr } = hubshift(
    command,
    troubledTown(),
    '--out',
    out,
    '--from',
    addWeeks(START, DAYS / 7),
    ...flags,
  )
  expect(status, stderr).toBe(0)
  return JSON.parse(readFileSync(join(out, `${command}.json`), 'utf8'))
}

function expectNamed(assumed) {
  const lines = [/^full hubs: .* A \(about/, /^not open: K,/, /\bB\b.*2026-03-16/]
  expect(assumed).toEqual(expect.arrayContaining(lines.map((line) => expect.stringMatching(line))))
}

test('a plan enlarges the full hub, keeps the silent one, leaves the listed one shut, and says so', () => {
  const { weeks, assumed } = run('plan')
  const [{ modules, diversions }] = weeks
  expect(modules.A).toBeGreaterThanOrEqual(6)
  expect([modules.B, modules.C, modules.K]).toEqual([4, 4, 0])
  expect(diversions.filter(({ to }) => to === 'K')).toEqual([])
  expectNamed(assumed)
})

test('a forecast names the same', () => {
  expectNamed(run('forecast').assumed)
})

test.each([
  ['more modules at the full hub', { kind: 'modules', site: 'A', change: 1 }],
  ['modules of another size', { kind: 'settings', set: { module_m3: 0.45 } }],
])('a what-if with %s does not forget that it was full', (_, change) => {
  const file = join(scratchFolder(), 'what-if.json')
  writeFileSync(file, JSON.stringify({ name: 'Trial', changes: [change] }))
  expectNamed(run('plan', '--what-if', file).assumed)
})
