import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { parseWhatIf } from '../../src/model/what-if'
import { townCase } from '../renderer/town'
import { hubshift, root, scratchFolder, testCase } from '../support/product'
import { TOWN } from '../support/workspace'

test('--what-if plans the changed network, writes no work orders, and refuses a hub that is not there', () => {
  const folder = scratchFolder()
  const [file, out] = [join(folder, 'close west.json'), join(folder, 'out')]
  const plan = (hub_id) => {
    const changes = [
      { kind: 'new_hub', hub_id: 'NEW', lat: 0, lon: 0, take: 0.5 },
      { kind: 'close_hub', hub_id },
    ]
    writeFileSync(file, JSON.stringify({ changes }))
    return hubshift('plan', testCase('by-hand'), '--out', out, '--threads', '1', '--what-if', file)
  }
  hubshift('plan', testCase('by-hand'), '--out', out, '--threads', '1')
  expect(plan('WEST')).toMatchObject({ status: 0, stdout: expect.stringContaining('What-if: close west') })
  expect(readdirSync(out)).toEqual(['plan.json'])
  const { weeks, input } = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8'))
  expect([weeks[0].modules.WEST, weeks[0].hubs.WEST.peak_m3, input.what_if.changes.length]).toEqual([0, 0, 2])
  expect(weeks[0].hubs.NEW.peak_m3).toBeGreaterThan(0.59)
  const edit = hubshift('edit', testCase('by-hand'), '--plan', out, '--out', out, '--add', 'DEPOT', 'EAST', '1')
  expect(edit).toMatchObject({ status: 2, stderr: expect.stringContaining('a plan of the what-if') })
  expect(plan('WETS')).toMatchObject({ status: 2, stderr: expect.stringMatching(/change 2 .*"WETS".*"WEST"/) })
})

test.each([
  ['scenarios', TOWN, ['A', 'B']],
  ['history', townCase(), ['L1', 'L2']],
])('adopt writes a case of %s that gives the plan of the what-if, or nothing at all', (_, files, [busy, closed]) => {
  const folder = scratchFolder()
  const [real, adopted, file] = ['real', 'adopted', 'idea.json'].map((name) => join(folder, name))
  mkdirSync(real)
  for (const [name, text] of Object.entries(files)) writeFileSync(join(real, name), text)
  const adopt = (out, ...changes) => {
    writeFileSync(file, JSON.stringify({ changes }))
    return hubshift('adopt', real, '--what-if', file, '--out', out, '--by', 'Ana')
  }
  const weeksOf = (...args) => {
    expect(hubshift('plan', ...args, '--out', join(folder, 'out'), '--threads', '1').status).toBe(0)
    return JSON.parse(readFileSync(join(folder, 'out/plan.json'), 'utf8')).weeks
  }
  const changes = [
    { kind: 'demand', hub_id: busy, factor: 1.5 },
    { kind: 'close_hub', hub_id: closed },
    { kind: 'new_hub', hub_id: 'NEW', lat: 51, lon: 6, is_distant: true },
    { kind: 'modules', change: 12 },
    { kind: 'staff', place: busy, staff: 2 },
  ]
  expect(adopt(adopted, ...changes, { kind: 'modules', change: -999 }).stderr).toContain('change 6 cannot be made')
  expect(readdirSync(folder)).not.toContain('adopted')
  expect(adopt(real, ...changes)).toMatchObject({ status: 2, stderr: expect.stringContaining('already holds a case') })
  expect(adopt(adopted, ...changes)).toMatchObject({ status: 0, stderr: '' })
  expect(JSON.parse(readFileSync(join(adopted, 'settings.json'), 'utf8')).demand_shifts[0].by).toBe('Ana')
  expect(weeksOf(adopted)).toEqual(weeksOf(real, '--what-if', file))
})

test('the example in the docs is valid', () => {
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(root, 'docs/reference/what-ifs.md'), 'utf8'))
  expect(parseWhatIf(JSON.parse(example), 'example').changes.length).toBeGreaterThan(3)
})
