import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { HUBS, townCase, unevenTownCase } from '../renderer/town'
import { hubshift, scratchFolder } from '../support/product'
import { csv, movesOf, openWorkspace, TOWN, WEEKS } from '../support/workspace'

const SIGNED = { by: 'Ana', note: 'Street dug up' }

const essence = ({ starting_modules, weeks, edits = [] }) => ({
  starting_modules,
  weeks: weeks.map(({ week, modules, moves, trips, cost }) => ({
    week,
    modules,
    trips,
    moves: moves.map(({ from, to, modules: count }) => [from, to, count]),
    cost: cost.total.toFixed(4),
  })),
  edits,
})

function byCommand(files, ...flags) {
  const [folder, out] = [scratchFolder(), scratchFolder()]
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  const workbook = Object.keys(files).find((name) => name.endsWith('.xlsx')) ?? ''
  const { status, stderr } = hubshift('plan', join(folder, workbook), '--out', out, ...flags)
  expect(status, stderr).toBe(0)
  return JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8'))
}

async function open(files) {
  const workspace = openWorkspace()
  const { call, ended, download, addCase } = workspace
  const town = await addCase(files)
  const exported = async (format = 'folder') => download(await town.ask('exportCase', { format }))
  const edit = async ({ runId }, changes) =>
    ended((await call('saveEdits', { runId, changes, signature: SIGNED })).runId)
  /** Gives the exported files, and the copy's run. */
  async function expectCopiesToGive({ plan }, format) {
    const copied = await exported(format)
    const copy = await addCase(copied)
    const run = await ended((await copy.ask('listRuns'))[0].runId)
    for (const made of [run.plan, byCommand(copied)]) expect(essence(made)).toEqual(essence(plan))
    expect(run.stale).toBeNull()
    return { files: copied, copy, run }
  }
  return { ...workspace, ...town, exported, edit, expectCopiesToGive }
}

test('a case gives the plan of its network after a cap, a re-plan and hand edits', async () => {
  const town = await open(unevenTownCase())
  const capped = await town.plan({ weeks: 2, seed: 7, gap: 0.05, mostMoved: 2 })
  await town.ask('updateSettings', { set: { holding_cost: 26 } })
  const again = await town.plan({ weeks: 2, seed: 7, gap: 0.05, near: capped.runId })
  const [{ week, moves }] = again.plan.weeks
  const changes = [
    { week, from: moves[0].from, to: moves[0].to, modules: 0 },
    { week, from: 'D', to: 'L5', modules: 4 },
  ]
  const edited = await town.edit(again, changes)
  const { run, files } = await town.expectCopiesToGive(edited, 'workbook')
  expect(run).toMatchObject({ name: edited.name, edited: edited.edited, options: { mostMoved: 2, seed: 7 } })
  expect(run.plan.warnings).toEqual(edited.plan.warnings)
  expect(run.plan.validation).toEqual(edited.plan.validation)

  const afresh = byCommand(files, '--afresh')
  expect([afresh.weeks.length, afresh.edits, afresh.input.settings.max_moved_per_week]).toEqual([
    1,
    undefined,
    undefined,
  ])
})

test('a van’s trips travel with the plan', async () => {
  const town = await open(unevenTownCase({ van_modules: 3 }))
  const made = await town.plan()
  expect(made.plan.weeks[0].trips.length).toBeGreaterThan(0)
  const { run } = await town.expectCopiesToGive(made)
  expect(run.plan.warnings).toEqual(made.plan.warnings)
})

test('after an approval a case starts in the next week, with the edits of later ones, until it gets a newer history', async () => {
  const town = await open(TOWN)
  const first = await town.plan({ weeks: 3, lookahead: 0 })
  const edited = await town.edit(first, [{ week: WEEKS[2], from: 'D', to: 'C', modules: 1 }])
  await town.call('approveWeek', { runId: edited.runId, week: WEEKS[0] })
  const files = await town.exported()
  const next = await town.plan({ weeks: 2, lookahead: 0, near: edited.runId, keepEdits: true })
  expect(next.plan).toMatchObject({ weeks: [{ week: WEEKS[1] }, {}], edits: [{ to: 'C' }] })
  const copy = await town.addCase(files)
  const [{ runId }] = await copy.ask('listRuns')
  for (const made of [(await town.ended(runId)).plan, byCommand(files)])
    expect(essence(made)).toEqual(essence(next.plan))
  expect(await copy.ask('getThisWeek')).toMatchObject({ week: WEEKS[1], step: 'approve' })

  const delft = await open(townCase())
  await delft.call('approveWeek', { runId: (await delft.plan()).runId, week: '2027-02-15' })
  const approved = await delft.exported()
  const { plan } = await delft.plan()
  expect(plan.weeks[0].week).toBe('2027-02-22')
  for (const made of [(await (await delft.addCase(approved)).plan()).plan, byCommand(approved)]) {
    expect(essence(made)).toEqual(essence(plan))
  }
  const days = Array.from({ length: 10 }, (_, day) => `2027-02-${15 + day}T00:00`)
  const newer = csv('hub_id,hour,parcels', ...days.flatMap((day) => HUBS.map(({ id, parcels }) => [id, day, parcels])))
  expect(byCommand({ ...approved, 'history-new.csv': newer }).weeks[0].week).toBe('2027-03-01')
})

test('a case that was changed after its export is planned again, and a damaged handover is refused', async () => {
  const town = await open(TOWN)
  await town.edit(await town.plan({ lookahead: 0 }), [{ week: WEEKS[0], from: 'D', to: 'B', modules: 1 }])
  const files = await town.exported()
  const changed = (name, from, to) => ({ ...files, [name]: String(files[name]).replace(from, to) })

  // Less demand leaves the cost of the carried plan as it was.
  const quieter = byCommand(changed('scenarios.csv', ',A,0,0,3', ',A,0,0,1'))
  expect(movesOf(quieter.weeks[0])).toEqual(['D>A 1', 'D>B 1'])
  expect(quieter.warnings[0]).toContain('This is a new plan')
  const restocked = await town.addCase(changed('depots.csv', ',10', ',11'))
  const run = await town.ended((await restocked.ask('listRuns'))[0].runId)
  expect([movesOf(run.plan.weeks[0]), run.edited]).toEqual([['D>A 3', 'D>B 2'], null])
  expect(run.plan.warnings[1]).toContain('hand edit is left out')

  await expect(town.addCase(changed('handover.json', '"lookahead":0', '"lookahead":"x"'))).rejects.toThrow(
    '“options.lookahead” cannot be read',
  )
})

test('a case carries the base map, remembered columns and modules in repair, and says what it lacks', async () => {
  const town = await open(townCase())
  const geoJson = { type: 'LineString', coordinates: Array.from({ length: 9000 }, (_, at) => [Math.sin(at), 52]) }
  await town.ask('setBaseMap', { upload: await town.upload('roads.geojson', JSON.stringify(geoJson)) })
  await town.ask('recordModules', { kind: 'broken', siteId: 'D', modules: 2 })
  const scans = (day) => csv('Box,Stamp', `L1,2027-02-${day} 09:00`, `L2,2027-02-${day} 10:00`)
  const mapping = { shape: 'scans', map: { hub_id: 'Box', time: 'Stamp' }, source: 'DHL' }
  const { preview } = await town.preview('dhl.csv', scans(13), { table: 'history', mapping, earlierSource: 'UPS' })
  await town.call('commitImport', { preview })

  for (const format of ['folder', 'workbook']) {
    const copy = await town.addCase(await town.exported(format))
    expect(await copy.ask('getBaseMap')).toEqual({ name: 'roads.geojson', geoJson })
    expect([(await copy.ask('getStock')).broken, (await copy.stock()).D]).toEqual([2, 18])
    expect(await copy.preview('next.csv', scans(20))).toMatchObject({
      isRecognised: true,
      mapping: { map: mapping.map },
      changes: { exports: [{ source: 'DHL' }] },
    })
  }

  const { runId } = await town.plan()
  await town.call('editDraft', { runId, step: [{ week: '2027-02-15', from: 'D', to: 'L5', modules: 1 }] })
  await town.ask('updateSettings', { set: { holding_cost: 30 } })
  const { warnings } = await town.ask('exportCase', { format: 'folder' })
  expect(warnings.join(' ')).toMatch(/gets a new plan near that one.*without its unsaved edit/)
})
