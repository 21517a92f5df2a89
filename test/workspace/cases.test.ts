import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { hubshift, scratchFolder, testCase } from '../support/product'
import { csv, openWorkspace, TOWN } from '../support/workspace'

const filesOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]))

/** A plan that a case carries is priced again, and its sums may then be added up in another order. */
const rounded = (weeks) =>
  JSON.parse(JSON.stringify(weeks, (_, value) => (typeof value === 'number' ? Number(value.toFixed(7)) : value)))

function plannedByCommand(source, ...flags) {
  const out = scratchFolder()
  expect(hubshift('plan', source, '--out', out, '--threads', '1', ...flags).status).toBe(0)
  return JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')).weeks
}

function saved(files) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

const HISTORY = csv(
  'hub_id,hour,parcels',
  ...Array.from(
    { length: 63 },
    (_, row) =>
      `${'ABC'[row % 3]},2027-03-${String(1 + Math.floor(row / 3)).padStart(2, '0')}T10:00,${20 + ((row * row) % 47)}`,
  ),
)

test.each([
  ['rules', () => filesOf(testCase('ruled'))],
  ['a roster and distances', () => filesOf(testCase('daily'))],
  ['history, and no depot', () => ({ 'hubs.csv': TOWN['hubs.csv'], 'history.csv': HISTORY })],
])(
  'a case with %s gives the command line’s plan, also after a trip through a workbook and a folder',
  async (_, files) => {
    const { addCase, download } = openWorkspace()
    const expected = plannedByCommand(saved(files()))
    const first = await addCase(files())
    expect((await first.plan()).plan.weeks).toEqual(expected)
    const second = await addCase(await download(await first.ask('exportCase', { format: 'workbook' })))
    const exported = await download(await second.ask('exportCase', { format: 'folder' }))
    expect(rounded(plannedByCommand(saved(exported)))).toEqual(rounded(expected))
    expect(plannedByCommand(saved(exported), '--afresh')).toEqual(expected)
  },
)

test('a browser’s folder keeps its name and its subfolders', async () => {
  const files = { 'Leeds/hubs.csv': TOWN['hubs.csv'], 'Leeds/history/march.csv': HISTORY, 'Leeds/.DS_Store': '' }
  const { ask, warnings } = await openWorkspace().addCase(files)
  expect(await ask('getNetwork')).toMatchObject({ name: 'Leeds', nextWeek: '2027-03-22' })
  expect(warnings).toMatchObject([
    { message: expect.stringContaining('There is no depot') },
    { message: expect.stringContaining('what overflow costs') },
  ])
})

test('an uploaded import.json can name no file outside its case, and a bad case leaves nothing behind', async () => {
  const { addCase, call } = openWorkspace()
  const outside = join(saved(TOWN), 'hubs.csv')
  for (const path of [outside, '../hubs.csv', 'history\\..\\..\\hubs.csv']) {
    await expect(addCase({ 'import.json': JSON.stringify({ hubs: { files: [path] } }) })).rejects.toThrow(
      /outside the case/,
    )
  }
  await expect(addCase({ 'depots.csv': TOWN['depots.csv'] })).rejects.toThrow(/^Imported case has no hubs\.csv/)
  expect(await call('listNetworks')).toEqual([])
})
