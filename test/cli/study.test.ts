import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { bin, hubshift, scratchFolder, testCase } from '../support/product'

const resultsIn = (folder) => JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'))

test('writes results, a workbook and a report, and works again only when something has changed', () => {
  const out = scratchFolder()
  const study = (...flags) =>
    hubshift('study', 'savings', testCase('by-hand'), '--out', out, '--threads', '1', ...flags)
  expect(study().status).toBe(0)
  expect(readdirSync(out).sort()).toEqual(['.steps', 'report.html', 'results.json', 'study.xlsx'])
  expect(resultsIn(out).rows[3]).toMatchObject({
    pooling_km: 2,
    lookahead: 0,
    static_cost: 360,
    capacity: 2,
    capacity_savings: 0.5,
  })
  expect(resultsIn(out).rows[3].total_cost).toBeCloseTo(239.12, 2)
  expect(study().stdout).toContain('6 of 6 steps came from an earlier run')
  expect(study('--fresh').stdout).not.toContain('earlier run')
  study('--set', 'relocation_fixed_cost=41')
  expect(resultsIn(out).rows[3].total_cost).toBeCloseTo(240.12, 2)
})

test.skipIf(process.platform === 'win32')('Ctrl-C says how to resume, and resuming gives the same result', async () => {
  const [stopped, whole] = [scratchFolder(), scratchFolder()]
  const command = [
    'study',
    'savings',
    'city:A',
    '--weeks',
    '3',
    '--set',
    'scenario_count=20',
    '--threads',
    '1',
    '--out',
  ]
  const child = spawn(process.execPath, [bin, ...command, stopped])
  let stderr = ''
  child.stderr.on('data', (text) => {
    stderr += text
    if (stderr.includes('Step 2 of 6') && !child.killed) child.kill('SIGINT')
  })
  const [status] = await once(child, 'close')
  expect(status).toBe(2)
  expect(stderr).toMatch(/Stopped with \d steps? finished\. To resume, run the same command again/)
  expect(existsSync(join(stopped, 'results.json'))).toBe(false)
  expect(hubshift(...command, stopped).stdout).toMatch(/[1-5] of 6 steps came from an earlier run/)
  hubshift(...command, whole)
  expect(resultsIn(stopped)).toEqual(resultsIn(whole))
})

test('forecasts from a history, with the seed given', () => {
  const folder = scratchFolder()
  const days = Array.from({ length: 42 }, (_, day) => new Date(Date.UTC(2027, 0, 4 + day)).toISOString().slice(0, 10))
  const rows = days.flatMap((day, at) => ['A', 'B'].map((hub) => `${day}T00:00,${hub},0,${30 + ((at * 7) % 23)}`))
  writeFileSync(join(folder, 'history.csv'), ['hour,hub_id,pickups,deliveries', ...rows].join('\n'))
  writeFileSync(join(folder, 'hubs.csv'), 'hub_id,lat,lon\nA,50,8\nB,50.004,8\n')
  writeFileSync(join(folder, 'settings.json'), '{"period_hours": 24, "scenario_count": 10, "consignment_cost": 200}')
  const study = (seed) => {
    const out = scratchFolder()
    expect(hubshift('study', 'costs', folder, '--weeks', '2', '--seed', seed, '--out', out).status).toBe(0)
    return resultsIn(out)
  }
  const first = study('1')
  expect(first).toMatchObject({ from: '2027-02-15', weeks: 2 })
  expect(study('1')).toEqual(first)
  expect(study('2').rows).not.toEqual(first.rows)
})

test.each([
  [['stability', testCase('by-hand')], 'needs fresh scenarios'],
  [['saving', testCase('by-hand')], 'Did you mean savings?'],
  [['savings', testCase('by-hand'), '--weeks', '2'], 'at most 1 week'],
  [['savings', 'city:F'], 'city:F'],
])('refuses %j, and writes nothing', (command, reason) => {
  const out = join(scratchFolder(), 'out')
  const { status, stderr } = hubshift('study', ...command, '--out', out)
  expect([status, stderr]).toEqual([2, expect.stringContaining(reason)])
  expect(existsSync(out)).toBe(false)
})
