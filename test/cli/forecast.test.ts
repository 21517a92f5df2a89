import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { generateCity } from '../../src/samples/city'
import { cityScenarios } from '../../src/samples/demand'
import { hubshift, scratchFolder, testCase } from '../support/product'

const read = (...path) => readFileSync(join(...path), 'utf8')

function smallExample(...options) {
  const folder = join(scratchFolder(), 'city')
  const small = ['--size', 'A', '--weeks', '1', '--scenarios', '2', '--history-weeks', '6']
  expect(hubshift('example', folder, ...small, ...options).status).toBe(0)
  return folder
}

describe('hubshift example', () => {
  test('writes a plain case that reads back as generated', async () => {
    const folder = smallExample()
    const { tables, scenarios, history, warnings } = await readCase(folder, { demand: 'both' })
    const drawn = cityScenarios(generateCity('A'), { from: '2026-09-07', weeks: 1, count: 2, seed: 1 })
    expect(Array.from(scenarios.weeks[0].volumeM3)).toEqual(Array.from(drawn.weeks[0].volumeM3))
    expect([tables.hubs.length, history.length, warnings]).toEqual([39, 6, []])
    for (const name of readdirSync(folder).filter((file) => file.endsWith('.csv'))) {
      expect(read(folder, name), name).not.toMatch(/["']|,,|,$/m)
    }
  })

  test('leaves an existing case alone', () => {
    const folder = scratchFolder()
    writeFileSync(join(folder, 'hubs.csv'), 'mine')
    expect(hubshift('example', folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already holds a case'),
    })
    expect([readdirSync(folder), read(folder, 'hubs.csv')]).toEqual([['hubs.csv'], 'mine'])
  })
})

describe('hubshift forecast', () => {
  test('writes scenarios that a case can use, whatever came from --from on', async () => {
    const [folder, out] = [smallExample('--weeks', '0'), scratchFolder()]
    const options = ['--from', '2026-08-24', '--weeks', '2', '--set', 'scenario_count=3']
    expect(hubshift('forecast', folder, '--out', out, ...options).stdout).toContain('under a year of history')
    const lines = read(folder, 'history.csv').split('\n')
    const earlier = lines.filter((line, index) => index === 0 || line.split(',')[1] < '2026-08-24')
    writeFileSync(join(folder, 'history.csv'), `${earlier.join('\n')}\nOLD-01,2026-08-24T00:00,900,900\n`)
    expect(hubshift('forecast', folder, '--out', folder, ...options).status).toBe(0)
    expect(read(folder, 'scenarios.csv') === read(out, 'scenarios.csv')).toBe(true)
    const { names, weeks } = (await readCase(folder)).scenarios
    expect([names, weeks.map(({ week }) => week)]).toEqual([
      ['1', '2', '3'],
      ['2026-08-24', '2026-08-31'],
    ])
  })

  test('backtests beside both baselines', () => {
    const out = scratchFolder()
    expect(hubshift('forecast', smallExample(), '--out', out, '--backtest', '--since', '2026-08-24').status).toBe(0)
    const { rows, hub_weeks } = JSON.parse(read(out, 'backtest.json'))
    expect(rows.map(({ method }) => method)).toEqual(['ours', 'last_week', 'resampled_days'])
    expect(hub_weeks).toBe(2 * 39)
  })

  test('says what is missing, and writes nothing', () => {
    const out = join(scratchFolder(), 'out')
    const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) })
    expect(hubshift('forecast', testCase('by-hand'), '--out', out)).toMatchObject(refusal('no history'))
    expect(hubshift('forecast', smallExample(), '--out', out, '--from', '2020-01-06')).toMatchObject(
      refusal('2020-01-06'),
    )
    expect(existsSync(out)).toBe(false)
  })

  test.skipIf(!process.env.HUBSHIFT_DATA)('holds on the second half of LockerNYC', () => {
    const out = scratchFolder()
    hubshift('forecast', join(process.env.HUBSHIFT_DATA, 'lockernyc'), '--out', out, '--since', '2024-11-18')
    const [ours, ...baselines] = JSON.parse(read(out, 'backtest.json')).rows
    expect(Math.abs(ours.held_95 - 0.95)).toBeLessThanOrEqual(0.03)
    expect(ours.pinball).toBeLessThan(Math.min(...baselines.map(({ pinball }) => pinball)))
  })
})
