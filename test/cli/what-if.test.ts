import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hubshift, root, scratchFolder, testCase } from '../support/product'
import { parseWhatIf } from '../../src/model/what-if/what-if'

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

test('the example in the docs is valid', () => {
  const [, example] = /```json\n(.*?)```/s.exec(readFileSync(join(root, 'docs/what-ifs.md'), 'utf8'))
  expect(parseWhatIf(JSON.parse(example), 'example').changes.length).toBeGreaterThan(3)
})
