import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { costsFindings, methodsFindings } from '../../scripts/paper/findings.mjs'
import { fillPage } from '../../scripts/paper/page.mjs'
import { COSTS } from '../../scripts/paper/published.mjs'
import { root, scratchFolder } from '../support/product'

const verdicts = (findings) => findings.map(([, verdict]) => verdict)

const published = COSTS.map(([holding_factor, relocation_factor, moved, saved, capacitySaved]) => ({
  holding_factor,
  relocation_factor,
  relocation_share: moved / 100,
  cost_savings: saved / 100,
  capacity_savings: capacitySaved / 100,
  capacity: Math.round(618 * (1 - capacitySaved / 100)),
}))

test("the paper's findings on costs hold on its own table, and not on the reverse", () => {
  const reversed = published.map((row) => ({
    ...row,
    holding_factor: 1 / row.holding_factor,
    relocation_factor: 1 / row.relocation_factor,
  }))
  expect(verdicts(costsFindings(() => published))).toEqual(['Yes', 'Yes', 'Yes'])
  expect(verdicts(costsFindings(() => reversed))).toEqual(['No', 'No', 'No'])
})

test('methods are ranked by time if they finish, and by their gap if not', () => {
  const rows = [
    { method: 'B', stop: 'time-limit', seconds: 30, gap: 0.2 },
    { method: 'BE', stop: 'time-limit', seconds: 30, gap: 0.3 },
    { method: 'BP', stop: 'gap-reached', seconds: 10, gap: 0.001 },
    { method: 'BPE', stop: 'gap-reached', seconds: 20, gap: 0 },
  ]
  expect(verdicts(methodsFindings(() => rows))).toEqual(['Yes', 'No', 'Partly'])
  rows[1].gap = 0.199
  expect(verdicts(methodsFindings(() => rows))[1]).toBe('Too close to tell')
})

test('only the parts of the page that have results are rewritten', async () => {
  const [folder, page] = [scratchFolder(), join(root, 'docs/reference/paper.md')]
  mkdirSync(join(folder, 'costs-C'))
  writeFileSync(join(folder, 'costs-C/results.json'), JSON.stringify({ rows: published }))
  const { text, missing } = await fillPage(page, folder)
  const withoutCosts = (markdown) => markdown.replace(/<!-- results: costs -->.*?<!-- end -->/s, '')
  expect(text).toMatch(/Halved +\| Doubled +\| +3\.7 \(3\.7\) \| +9\.0 \(9\.0\)/)
  expect(withoutCosts(text)).toBe(withoutCosts(readFileSync(page, 'utf8')))
  expect(missing).toEqual(['findings', 'benchmark', 'savings', 'pooling', 'stability', 'methods', 'scaling'])
})
