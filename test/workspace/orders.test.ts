import { parse } from 'csv-parse/sync'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { csv, movesOf, openWorkspace, TOWN, WEEKS } from '../support/workspace'

/** The town with three weeks planned, of which the first `approved` are approved. */
async function plannedTown(approved, files = TOWN) {
  const workspace = openWorkspace()
  const town = await workspace.addCase(files)
  const run = await town.plan({ weeks: 3, lookahead: 0 })
  const approve = (week, request) => workspace.call('approveWeek', { runId: run.runId, week: WEEKS[week], ...request })
  for (let week = 0; week < approved; week++) await approve(week)
  const numberOf = async (from, to) =>
    (await town.ask('listOrders')).find((order) => order.from.id === from && order.to.id === to).number
  /** `mark(['DA', 'done'], …)` */
  const mark = async (...marks) =>
    town.ask('markOrders', {
      marks: await Promise.all(
        marks.map(async ([ends, status, moved]) => ({ number: await numberOf(...ends), status, moved })),
      ),
    })
  const count = async (text) => {
    const { rows } = await town.ask('previewCount', { text })
    await town.ask('commitCount', { counts: rows })
  }
  const staleness = async () => (await workspace.call('getRun', { runId: run.runId })).stale
  return { ...workspace, ...town, run, approve, mark, count, staleness }
}

/** The town sets no price of overflow, and every approval says so. */
const PAPER_PRICE = expect.stringContaining("the paper's 100,000")

test('approving issues numbered orders once, whichever run asks again', async () => {
  const { call, ask, plan, run, approve, stock, staleness } = await plannedTown(0)
  expect(run.plan.weeks.map(movesOf)).toEqual([['D>A 3', 'D>B 2'], ['A>B 3'], []])
  const twin = await plan({ lookahead: 0 })
  await call('setPreferences', { plannerName: 'Dispatch' })
  await expect(approve(1)).rejects.toThrow(/builds on the moves of the week of 2027-01-04/)

  expect(await approve(0)).toMatchObject({ orderNumbers: [1, 2], by: 'Dispatch' })
  expect(await stock()).toEqual({ A: 0, B: 0, C: 4, D: 10 })
  expect(await stock('expected')).toEqual({ A: 3, B: 2, C: 4, D: 5 })
  await expect(approve(0)).rejects.toMatchObject({ code: 'conflict' })
  await expect(call('approveWeek', { runId: twin.runId, week: WEEKS[0], acceptOlderData: true })).rejects.toMatchObject(
    { code: 'stale' },
  )
  expect(movesOf((await plan({ from: WEEKS[0], lookahead: 0 })).plan.weeks[0])).toEqual([])
  expect(await staleness()).toBeNull()

  expect(await ask('getNetwork')).toMatchObject({ nextWeek: WEEKS[1] })
  expect((await approve(1)).orderNumbers).toEqual([3])
  expect((await approve(2)).orderNumbers).toEqual([])
  expect(await ask('getThisWeek')).toMatchObject({ week: WEEKS[2], step: 'print', orders: [] })
  await expect(call('deleteRun', { runId: run.runId })).rejects.toMatchObject({ code: 'conflict' })
  await call('deleteRun', { runId: twin.runId })
  expect(await ask('listRuns')).toHaveLength(2)
})

test('after a restart, the next plan starts from what is there plus what is still coming', async () => {
  const first = await plannedTown(1)
  await first.mark(['DA', 'cancelled'], ['DB', 'still-coming', 1])
  expect(await first.staleness()).toMatchObject({ stock: true, data: false })
  await expect(first.approve(1)).rejects.toMatchObject({ code: 'stale' })
  await first.close()

  const { plan, stock } = openWorkspace(first.path).inNetwork(first.networkId)
  expect(await stock()).toEqual({ A: 0, B: 1, C: 4, D: 9 })
  const next = await plan({ lookahead: 0 })
  expect(next.plan.starting_modules).toEqual({ A: 0, B: 2, C: 4, D: 8 })
  expect([next.options.from, movesOf(next.plan.weeks[0])]).toEqual([WEEKS[1], ['D>B 3']])
})

test('a mark can be mended, and none leaves a site with fewer than no modules', async () => {
  const { mark, stock, staleness } = await plannedTown(2)
  await expect(mark(['DB', 'done'], ['AB', 'done'])).rejects.toThrow(/A holds 0 modules.*If order \d has brought them/)
  await expect(mark(['DA', 'partly-done', 3])).rejects.toThrow(/from 1 to 2/)
  expect(await stock()).toEqual({ A: 0, B: 0, C: 4, D: 10 })
  await mark(['AB', 'done'], ['DA', 'done'], ['DB', 'done'])
  await mark(['DB', 'done'])
  expect([await stock(), await staleness()]).toEqual([{ A: 0, B: 5, C: 4, D: 5 }, null])
  await expect(mark(['DA', 'cancelled'])).rejects.toMatchObject({ code: 'conflict' })
  await mark(['DB', 'partly-done', 1])
  expect(await stock('expected')).toEqual({ A: 0, B: 4, C: 4, D: 6 })
})

test('an order whose modules will never come is left out of plans, and must be settled before approval', async () => {
  const { call, ask, plan, mark, stock } = await plannedTown(2)
  await mark(['DA', 'cancelled'])
  expect((await ask('listOrders', { week: WEEKS[1] }))[0]).toMatchObject({ coming: 3, short: 3 })
  expect(await stock('expected')).toEqual({ A: 0, B: 2, C: 4, D: 8 })
  const request = { runId: (await plan()).runId, week: WEEKS[2] }
  await expect(call('approveWeek', request)).rejects.toThrow(/too few modules to carry out order 3/)
  await mark(['AB', 'cancelled'])
  expect((await call('approveWeek', request)).orderNumbers).toEqual([4])
})

test('a count settles the orders that it shows, and a later mark does not undo it', async () => {
  const { ask, mark, count, stock } = await plannedTown(1)
  const preview = await ask('previewCount', { text: 'A\t3\nB\t1\nC\t3' })
  expect(preview.orders.map(({ order, mark }) => [order.to.id, mark.status, mark.moved]).sort()).toEqual([
    ['A', 'done', undefined],
    ['B', 'still-coming', 1],
  ])
  expect(preview).toMatchObject({ uncounted: 1, fleetChange: -1 })
  await count('A\t3\nB\t1\nC\t3')
  expect(await stock()).toEqual({ A: 3, B: 1, C: 3, D: 6 })
  await mark(['DB', 'done'])
  expect(await stock()).toEqual({ A: 3, B: 2, C: 3, D: 5 })

  await count('A\t0')
  await mark(['DA', 'cancelled'])
  expect(await stock()).toEqual({ A: 0, B: 2, C: 3, D: 8 })
  await mark(['DA', 'done'])
  expect(await stock()).toEqual({ A: 0, B: 2, C: 3, D: 5 })
})

test.each([['cancelled'], ['partly-done', 1]])(
  'what a %s order dropped cannot be taken up again beside the order issued in its place',
  async (status, moved) => {
    const { call, ask, plan, mark, stock } = await plannedTown(1)
    await mark(['DA', 'cancelled'], ['DB', status, moved])
    const { orderNumbers } = await call('approveWeek', {
      runId: (await plan({ from: WEEKS[1], lookahead: 0 })).runId,
      week: WEEKS[1],
    })
    const markNew = (to) => ask('markOrders', { marks: orderNumbers.map((number) => ({ number, status: to })) })
    // As when a note is added.
    await mark(['DB', status, moved])
    for (const revived of ['issued', 'still-coming', 'done']) {
      await expect(mark(['DB', revived])).rejects.toThrow(/Order 3 was issued in place of order \d. Cancel order 3/)
    }
    expect((await stock('expected')).B).toBe(5)
    await mark(['DA', 'issued'])

    await markNew('done')
    await expect(mark(['DB', 'still-coming'])).rejects.toThrow(/mark it as done then/)
    await markNew('cancelled')
    await mark(['DB', 'done'])
    expect((await stock('expected')).B).toBe(2)
  },
)

test('approving a week out of turn says which week it skips', async () => {
  const { call, plan } = await plannedTown(0)
  const cautionsFor = async (week) =>
    (await call('previewApproval', { runId: (await plan({ from: week, lookahead: 0 })).runId, week })).cautions
  expect(await cautionsFor(WEEKS[0])).toEqual([PAPER_PRICE])
  expect(await cautionsFor(WEEKS[1])).toEqual([expect.stringContaining(`skips the week of ${WEEKS[0]}`), PAPER_PRICE])
})

test('a count leaves the coming week’s orders unmarked, so they are still asked after', async () => {
  const { call, ask, run, mark, count } = await plannedTown(1)
  await count('A\t0\nB\t0')
  expect((await ask('listOrders')).map(({ status }) => status)).toEqual(['issued', 'issued'])
  await mark(['DA', 'done'])
  await mark(['DA', 'issued'])
  expect((await call('previewApproval', { runId: run.runId, week: WEEKS[1] })).cautions).toEqual([
    expect.stringContaining('counts on 2 earlier orders'),
    PAPER_PRICE,
  ])
})

test('undoing a hub list that was taken as a count also takes back the orders that it settled', async () => {
  const { call, ask, preview, mark, stock } = await plannedTown(1)
  await mark(['DB', 'done'])
  const state = async () => [await stock(), (await ask('listOrders')).map(({ status, moved }) => [status, moved])]
  const before = await state()
  const list = await preview('hubs.csv', csv('hub_id,lat,lon,modules', 'A,50,8,3', 'B,50,8.01,7'))
  const { importId } = await call('commitImport', { preview: list.preview, takeStock: true })
  expect(await ask('listOrders', { onlyOpen: true })).toEqual([])
  await call('undoImport', { importId })
  expect(await state()).toEqual(before)
  // The undone count no longer shields its sites from a mended mark.
  await mark(['DA', 'done'])
  await mark(['DA', 'cancelled'], ['DB', 'cancelled'])
  expect(await stock()).toEqual({ A: 0, B: 0, C: 4, D: 10 })
})

test('a plan from older data says so, is fresh again once the change is undone, and can be approved knowingly', async () => {
  const { ask, approve, staleness } = await plannedTown(0)
  await ask('updateSettings', { set: { tail_weeks: 2 } })
  expect(await staleness()).toEqual({
    data: true,
    stock: false,
    message: 'Since this plan was made, the settings have changed.',
  })
  await ask('updateSettings', { reset: ['tail_weeks'] })
  expect(await staleness()).toBeNull()
  await ask('closeHub', { hubId: 'A' })
  await expect(approve(0)).rejects.toMatchObject({ code: 'stale' })
  expect((await approve(0, { acceptOlderData: true })).orderNumbers).toEqual([1, 2])
})

test('with no stock in the hub list, approval adopts the deployment that the plan assumed', async () => {
  const files = { ...TOWN, 'hubs.csv': csv('hub_id,lat,lon', 'A,50,8', 'B,50,8.01', 'C,50,8.02') }
  const { call, ask, run, approve, stock, staleness } = await plannedTown(0, files)
  const takenAsEmpty = async (text) => (await ask('previewCount', { text })).takenAsEmpty
  expect([await takenAsEmpty('A\t2'), await takenAsEmpty('D\t9')]).toEqual([['B', 'C'], []])
  expect((await call('previewApproval', { runId: run.runId, week: WEEKS[0] })).cautions).toEqual([
    expect.stringContaining('No hub has been counted'),
    PAPER_PRICE,
  ])
  await approve(0)
  expect([await stock(), (await ask('getStock')).isKnown, await staleness()]).toEqual([
    { A: 3, B: 2, C: 4, D: 1 },
    true,
    null,
  ])
  expect((await approve(1)).orderNumbers).toEqual([1])
  expect(await takenAsEmpty('A\t2')).toEqual([])
})

test('the export has the week’s orders after those still coming, with users’ names as text', async () => {
  const { ask, download, mark, approve } = await plannedTown(1)
  await ask('updateHub', { hub: { hub_id: 'A', lat: 50, lon: 8, cell: 'N', name: '=1+1' } })
  await mark(['DB', 'done'], ['DA', 'still-coming', 1])
  await approve(1, { acceptOlderData: true })
  await expect(ask('exportOrders', { week: WEEKS[2], formats: ['csv'] })).rejects.toThrow(/Approve a plan/)
  const files = await download(await ask('exportOrders', { week: WEEKS[1], formats: ['csv', 'xlsx', 'pdf'] }))
  expect(
    Object.values(files)
      .map((bytes) => bytes.toString('latin1', 0, 2))
      .slice(1),
  ).toEqual(['PK', '%P'])
  expect(parse(files['work-orders-2027-01-11.csv'], { columns: true, bom: true })).toMatchObject([
    { from: 'D', to: 'A', to_name: "'=1+1", modules: '2', to_before: '1', to_after: '3' },
    { from: 'A', to: 'B', modules: '3', from_after: '0', to_before: '2', to_after: '5' },
  ])
})

test('whatever the planner records, stock is never negative, equals its ledger, and a refusal changes nothing', async () => {
  const { ask } = await plannedTown(2)
  const [siteId, modules] = [fc.constantFrom('A', 'B', 'C', 'D'), fc.integer({ min: 1, max: 3 })]
  const status = fc.constantFrom('issued', 'done', 'partly-done', 'still-coming', 'cancelled')
  const kind = fc.constantFrom('bought', 'broken', 'repaired', 'scrapped')
  const action = fc.oneof(
    fc.record({ number: modules, status, moved: modules }).map((mark) => ['markOrders', { marks: [mark] }]),
    fc.record({ siteId, counted: fc.nat(4) }).map((count) => ['commitCount', { counts: [count] }]),
    fc.record({ siteId, modules, kind }).map((request) => ['recordModules', request]),
  )
  const state = async () => [
    await ask('getStock'),
    await ask('listOrders'),
    await ask('listStockEntries', { limit: 2000 }),
  ]
  const refusals = []
  for (const [name, request] of fc.sample(action, { seed: 1, numRuns: 300 })) {
    const before = await state()
    const code = await ask(name, request).catch((error) => error.code)
    const after = await state()
    const [{ sites, broken }, , entries] = after
    const sumAt = (site) => entries.reduce((sum, entry) => sum + (entry.siteId === site ? entry.change : 0), 0)
    expect([...sites.map((site) => site.modules), broken]).toEqual(['A', 'B', 'C', 'D', null].map(sumAt))
    expect(Math.min(...sites.map(({ expected }) => expected))).toBeGreaterThanOrEqual(0)
    expect(code ? after : before).toEqual(before)
    if (code) refusals.push(`${name} ${code}`)
  }
  expect(new Set(refusals)).toEqual(new Set(['markOrders bad-input', 'markOrders conflict', 'recordModules conflict']))
})
