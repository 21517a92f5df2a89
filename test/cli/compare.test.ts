import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hubshift, scratchFolder, testCase } from '../support/product'

test('compare lists what differed between two outputs, and copes with one that has no input', () => {
  const at = (
    (folder) => (name) =>
      join(folder, name)
  )(scratchFolder())
  cpSync(testCase('by-hand'), at('case'), { recursive: true })
  hubshift('plan', at('case'), '--out', at('a'), '--threads', '1')
  const scenarios = readFileSync(at('case/scenarios.csv'), 'utf8')
  writeFileSync(at('case/scenarios.csv'), scenarios.replace('0.9', '0.8'))
  hubshift('plan', at('case'), '--out', at('b'), '--threads', '1', '--set', 'pooling_km=0')

  const { status, stdout } = hubshift('compare', at('a'), at('b/plan.json'))
  expect(status).toBe(0)
  expect(stdout).toMatch(/Settings, pooling_km: [\d.]+ -> 0/)
  expect(stdout).toMatch(/Expected cost +239\.12 USD/)
  expect(stdout).toMatch(/EAST +0 +2 +\+2/)
  expect(stdout).toContain('priced on different scenarios')

  const { input, ...older } = JSON.parse(readFileSync(at('a/plan.json'), 'utf8'))
  expect(input.hubs).toHaveLength(2)
  writeFileSync(at('older.json'), JSON.stringify(older))
  expect(JSON.parse(hubshift('compare', at('older.json'), at('a'), '--json').stdout)).toMatchObject({
    verdict: 'same',
    inputs: [],
    caveats: [expect.stringContaining('A does not record the input')],
  })

  for (const [path, message] of [
    ['case/settings.json', /settings\.json: this is not a plan/],
    ['case', /plan\.json.*no such file/],
  ]) {
    expect(hubshift('compare', at('a'), at(path))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
  }
})
