import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { METHODS } from '../../src/model/plan'
import { completeNetwork } from '../../src/model/network'
import { performStudy } from '../../src/studies/perform-study'
import { methods } from '../../src/studies/paper/methods'
import { worded } from '../../src/text/say'
import { paths, randomCase } from '../support/networks'
import { hubshift, scratchFolder, testCase } from '../support/product'

function studyOf({ tables, scenarios }, parameters) {
  const demand = { kind: 'scenarios', scenarios }
  const subject = { name: 'Test', tables, network: completeNetwork(tables), demand, digest: '', warnings: [] }
  return performStudy(methods, subject, { seed: 1, threads: 1, parameters }, { paths }).then(worded)
}

test('every method closes in on the same optimum, on one chart', () => {
  const out = scratchFolder()
  const optimum = 279.041264
  const { status, stderr } = hubshift('study', 'methods', testCase('relay'), '--out', out, '--threads', '1')
  expect(status, stderr).toBe(0)
  const { rows, charts, headlines } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'))
  expect(rows.map(({ method }) => method).sort()).toEqual([...METHODS].sort())
  expect(headlines[0]).toMatch(/^The first method to reach a gap of 0.1% was /)
  expect(headlines[0]).not.toMatch(/ 0\.\d\ss/)
  for (const { method, stop, seconds, cost, bound, gap } of rows) {
    expect(stop).toBe('gap-reached')
    expect(gap).toBeLessThanOrEqual(0.001)
    const costs = charts[0].series.find(({ name }) => name === method).points
    const bounds = charts[0].series.find(({ companionOf }) => companionOf === method).points
    expect(costs.at(-1)).toEqual({ x: seconds, y: cost })
    expect(bounds.at(-1)).toEqual({ x: seconds, y: bound })
    expect(Math.min(...costs.map(({ y }) => y))).toBeGreaterThan(optimum - 1e-5)
    expect(Math.max(...bounds.map(({ y }) => y))).toBeLessThan(optimum + 1e-5)
  }
})

test('a method that runs out of time, or is refused, has a row that says so', async () => {
  const size = { hubCount: 870, cellCount: 200, weeks: 2, count: 1, periodStarts: [9] }
  const large = randomCase(1, 'ordinary', { ...size, settings: { max_moved_per_week: undefined } })
  const { rows, warnings } = await studyOf(large, { 'time-limit': 0, lookahead: 1 })
  expect(rows[0]).toMatchObject({ method: 'tuned', stop: 'time-limit' })
  for (const row of rows.slice(1)) expect(row).toMatchObject({ stop: 'refused', seconds: null, cost: null, gap: null })
  expect(warnings.filter((warning) => warning.includes('the limit is'))).toHaveLength(METHODS.length - 1)
})
