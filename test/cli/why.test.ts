import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hubshift, scratchFolder, testCase } from '../support/product'

const BY_HAND = testCase('by-hand')
const jsonIn = (folder, name) => JSON.parse(readFileSync(join(folder, name), 'utf8'))

test('why explains a plan under the settings and rules that it was made with, and refuses another case', () => {
  const out = scratchFolder()
  hubshift('plan', BY_HAND, '--out', out, '--set', 'pooling_km=1', '--max', 'WEST=2', '--no-rules-cost')
  const [{ reason }] = jsonIn(out, 'plan.json').weeks[0].moves
  expect(reason).toMatch(
    /^Needed: a rule allows at most 2 modules at .*Holds 75 parcels without the move and 50 with it/,
  )
  expect(readFileSync(join(out, 'work-orders.csv'), 'utf8')).toContain(reason)

  const text = hubshift('why', BY_HAND, '--plan', out, '--hub', 'WEST').stdout.replace(/\s+/g, ' ')
  expect(text).toContain(reason)
  expect(text).toContain(
    'As planned 2 50 0% 182.44 One more 3 75 0% 272.44 +90.00 56.68 One more is not allowed: a rule',
  )
  const { hubs } = JSON.parse(hubshift('why', BY_HAND, '--plan', out, '--json').stdout)
  expect(hubs.find(({ hub }) => hub === 'EAST').leans_on).toMatchObject([{ hub: 'WEST', parcels: expect.closeTo(20) }])

  for (const [args, message] of [
    [['--hub', 'WETS'], 'such as "WEST"'],
    [['--week', '2027-02-01'], 'The plan has no week of 2027-02-01'],
    [['--set', 'pooling_km=0'], 'the case, the settings or the seed differ'],
  ]) {
    const refused = hubshift('why', BY_HAND, '--plan', out, ...args)
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  }
})

test('risk-target and fewer-moves write a chart, and say how to plan at the point that they suggest', () => {
  const [risk, moves] = [scratchFolder(), scratchFolder()]
  const low = ['--set', 'consignment_cost=1']
  const { stdout } = hubshift('risk-target', testCase('daily'), '--target', '30%', '--out', risk, ...low)
  const { points, suggested, target } = jsonIn(risk, 'results.json')
  expect(target).toBe(0.3)
  expect(stdout).toContain(`--set consignment_cost=${points[suggested].price}`)
  expect(hubshift('fewer-moves', BY_HAND, '--out', moves).stdout).toMatch(/0 +272 +0 +0%[^]*1 +239 +33 +100%/)
  for (const out of [risk, moves]) expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('<svg')
  expect(hubshift('risk-target', BY_HAND, '--target', '2', '--out', risk).stderr).toContain('such as 2% or 0.02')
})
