// What a planner does, each with what the model says must come of it. A step gives false if it changed nothing.
import { rollup, sum } from 'd3-array'
import { expect } from 'vitest'
import { dayOf } from '../../../src/model/calendar'
import { VAN } from '../../../src/model/stock'
import { bySite, isOpen, moveOf, recordOf, screensOf } from './checks'
import { dayIn, FIRST_WEEKS, historyOf, HUBS, SITES, STARTING_STOCK } from './town'

/** The depot as a clerk would keep it on paper. */
export const newModel = () => ({
  stock: { ...STARTING_STOCK },
  broken: 0,
  fleet: sum(Object.values(STARTING_STOCK)),
  orders: [],
  /** For each site, how many orders had been issued when it was last counted. */
  countedAfter: bySite(() => 0),
  runs: [],
  approvedRuns: [],
  /** By run, the changes that have been made and not saved. */
  unsaved: {},
  imports: [],
  historyTo: [dayIn(FIRST_WEEKS, -1)],
  closed: [],
})

export const pick = (list, choice) => list[choice % list.length]
/** Mostly the last. */
const pickRecent = (list, choice) => (choice % 4 > 0 ? list.at(-1) : pick(list, choice >> 2))
const nextWeekOf = (model) => FIRST_WEEKS + model.imports.length
const PLAN = { weeks: 2, lookahead: 0 }

/** Makes a call that the app may refuse, in which case nothing may have changed. */
export async function attempt(app, makeCall) {
  const before = await screensOf(app)
  try {
    return { answer: await makeCall() }
  } catch (error) {
    if (!['conflict', 'stale', 'bad-input'].includes(error.code)) throw error
    expect(await screensOf(app), 'after a refusal').toEqual(before)
    return { refusal: error.message }
  }
}

async function importWeek(model, app, choices) {
  const week = nextWeekOf(model)
  const levels = HUBS.map((_, at) => 5 + (choices[at] % 80))
  const { preview, changes } = await app.preview(`week ${week}.csv`, historyOf(week, 1, levels))
  expect(changes).toMatchObject({ from: dayIn(week), to: dayIn(week, 6), overlapDays: 0, gapDays: 0 })
  model.imports.push((await app.call('commitImport', { preview })).importId)
  model.historyTo.push(changes.to)
}

async function undo(model, app) {
  if (model.imports.length === 0) return false
  await app.call('undoImport', { importId: model.imports.pop() })
  model.historyTo.pop()
}

function expectPlanAddsUp(plan, stock) {
  const running = { ...stock }
  expect(
    bySite((site) => plan.starting_modules[site]),
    'the plan’s start',
  ).toEqual(running)
  for (const { moves, modules } of plan.weeks) {
    for (const move of moves) shift(running, move, move.modules)
    expect(
      bySite((site) => modules[site]),
      'the plan’s stock',
    ).toEqual(running)
  }
}

function shift(stock, { from, to }, modules) {
  stock[from] -= modules
  stock[to] += modules
}

async function plan(model, app) {
  const run = await app.plan(PLAN)
  expect([run.status, run.failure, run.stale]).toEqual(['done', null, null])
  expectPlanAddsUp(run.plan, await app.stock('expected'))
  const weeks = run.plan.weeks.map(({ week, moves }) => ({
    week,
    moves: moves.length,
    modules: sum(moves, (move) => move.modules),
  }))
  expect(run.result.weeks, 'Runs').toMatchObject(weeks)
  for (const { hub, from, to } of model.closed) {
    const closedWeeks = run.plan.weeks.filter(({ week }) => week >= from && !(week >= to))
    expect(
      closedWeeks.filter(({ modules }) => modules[hub] > 0),
      `closed hub ${hub}`,
    ).toEqual([])
  }
  model.runs.push(run.runId)
}

async function edit(model, app, [which, place, modules, then]) {
  if (model.runs.length === 0) return false
  const runId = pickRecent(model.runs, which)
  const { plan: original } = await app.call('getRun', { runId })
  const { week, moves } = original.weeks[0]
  const { from, to } = pick([...moves, { from: 'D', to: pick(HUBS, place) }], place)
  const change = { week, from, to, modules: modules % 4 }
  const { answer: priced, refusal } = await attempt(app, () => app.call('editDraft', { runId, step: [change] }))
  if (refusal) return false
  const changes = priced.draft.steps.flat()
  expect(changes.at(-1)).toMatchObject(change)
  delete model.unsaved[runId]
  if (!priced.plan) return false
  if (then % 4 === 0) return void (model.unsaved[runId] = changes)
  if (then % 4 === 1) return void expect((await app.call('editDraft', { runId, step: 'undo-all' })).plan).toBeNull()
  const saved = await attempt(app, () => app.call('saveEdits', { runId, changes, signature: { by: 'Ana' } }))
  if (saved.refusal && !priced.plan.edits?.length) return void (model.unsaved[runId] = changes)
  expect(saved.refusal, 'saving what was priced').toBeUndefined()
  const run = await app.ended(saved.answer.runId)
  const outcomeOf = ({ weeks }) => weeks.map((each) => [each.moves.map(moveOf), each.modules, each.cost])
  expect(outcomeOf(run.plan), 'the saved edit').toEqual(outcomeOf(priced.plan))
  expect(sum(run.plan.weeks[0].moves, (move) => (move.from === from && move.to === to ? move.modules : 0))).toBe(
    modules % 4,
  )
  expectPlanAddsUp(
    run.plan,
    bySite((site) => original.starting_modules[site]),
  )
  model.runs.push(run.runId)
}

async function approve(model, app, [which, later]) {
  if (model.runs.length === 0) return false
  const runId = pickRecent(model.runs, which)
  const { weeks } = (await app.call('getRun', { runId })).plan
  const { week, modules, moves, trips, cost } = weeks[later % 4 === 3 ? weeks.length - 1 : 0]
  const request = { runId, week, acceptOlderData: true }
  const preview = await app.call('previewApproval', { runId, week })
  const { answer, refusal = null } = await attempt(app, () => app.call('approveWeek', request))
  expect(refusal, 'the approval’s preview').toBe(preview.whyNot)
  if (model.unsaved[runId]) expect(refusal, 'approving a run with unsaved edits').not.toBeNull()
  if (refusal) return false
  const byPair = (all) =>
    rollup(
      all.map(moveOf),
      (own) => sum(own, (move) => move.modules),
      ({ from, to }) => from + to,
    )
  expect(byPair(preview.moves)).toEqual(byPair(moves))
  expect(
    sum(preview.moves, (move) => move.cost),
    'the orders’ cost',
  ).toBeCloseTo(cost.relocation, 6)
  expect(answer.orderNumbers).toHaveLength((trips ? preview.moves : moves).length)
  for (const move of preview.moves) {
    model.orders.push({ number: model.orders.length + 1, week, status: 'issued', moved: 0, held: 0, ...moveOf(move) })
  }
  model.approvedRuns.push(runId)
  // Moves that had been issued before, by this run or another, would take the stock past the plan's.
  expect(await app.stock('expected'), 'the stock that the orders lead to').toEqual(bySite((site) => modules[site]))
  await expect(app.call('approveWeek', request), 'a second approval').rejects.toMatchObject({ code: 'conflict' })
}

function markFor({ number, modules }, choice) {
  const moved = (choice >> 3) % modules
  const status = pick(['done', 'done', 'partly-done', 'still-coming', 'cancelled', 'issued'], choice)
  if (status === 'partly-done' && moved === 0) return { number, status: 'done' }
  return { number, status, ...(status === 'partly-done' || status === 'still-coming' ? { moved } : {}) }
}

/** What these orders have done to each site's stock, and to the vans'. */
export function effectOf(orders) {
  const effect = { ...bySite(() => 0), [VAN]: 0 }
  for (const { from, to, moved, held, heldAt = VAN } of orders) {
    shift(effect, { from, to }, moved)
    shift(effect, { from, to: heldAt }, held)
  }
  return effect
}

/** The stock follows each order that the app now has otherwise than the model. */
export async function followOrders(model, app) {
  const [orders, stock] = [(await app.ask('listOrders')).map(recordOf), await app.stock()]
  const changes = orders.map((order, at) => [effectOf([model.orders[at]]), effectOf([order])])
  for (const site of SITES) {
    const own = changes.map(([before, after]) => after[site] - before[site])
    // A count since an order was issued may have taken in some or all of its move already.
    const [least, most] = [Math.min, Math.max].map((bound) =>
      sum(own, (change, at) => (at < model.countedAfter[site] ? bound(0, change) : change)),
    )
    const taken = Math.min(most, Math.max(least, stock[site] - model.stock[site]))
    model.stock[site] += taken
    model.fleet += taken - sum(own)
  }
  model.orders = orders
}

/** Where the modules of a trip that is under way end up is for the app to say. Other marks must be taken as given. */
async function expectMarked(model, app, marks) {
  const orders = await app.ask('listOrders')
  for (const { number, status, moved, held } of marks.filter((each) => !each.held)) {
    const { modules, moved: before, held: heldBefore } = model.orders[number - 1]
    if (heldBefore !== 0 && held === undefined && status !== 'done' && status !== 'issued') continue
    const figure = { done: modules, issued: 0, cancelled: 0 }[status] ?? moved ?? before
    expect(orders[number - 1], 'a mark').toMatchObject({ status, moved: figure, held: 0 })
  }
  return orders.map(recordOf)
}

async function mark(model, app, [which, how]) {
  if (model.orders.length === 0) return false
  const open = model.orders.filter(isOpen)
  const order = pick(open.length > 0 && which % 3 > 0 ? open : model.orders, which >> 2)
  const chosen = markFor(order, how)
  if ((await attempt(app, () => app.ask('markOrders', { marks: [chosen] }))).refusal) return false
  await expectMarked(model, app, [chosen])
  await followOrders(model, app)
}

/** The crew has done all that it could. */
async function settle(model, app) {
  const open = await app.ask('listOrders', { onlyOpen: true })
  if (open.length === 0) return false
  const marks = open.map(({ number, short, moved, coming }) => {
    if (short === 0) return { number, status: 'done' }
    return moved + coming > short
      ? { number, status: 'partly-done', moved: moved + coming - short }
      : { number, status: 'cancelled' }
  })
  const expected = await app.stock('expected')
  await app.ask('markOrders', { marks })
  const before = effectOf(model.orders)
  model.orders = await expectMarked(model, app, marks)
  for (const site of SITES) model.stock[site] += effectOf(model.orders)[site] - before[site]
  expect(model.stock, 'the stock that was expected').toEqual(expected)
}

async function count(model, app, [which, error, overrule, how]) {
  const expected = await app.stock('expected')
  const counts = SITES.filter((_, at) => ((1 + (which % 31)) >> at) & 1).map((siteId, at) => {
    const seen = pick([model.stock, expected], error >> at)[siteId]
    return { siteId, counted: Math.max(0, seen + pick([0, 0, 1, -1, -3], (error >> 4) + at)) }
  })
  const text = counts.map(({ siteId, counted }) => `${siteId}\t${counted}`).join('\n')
  const before = await screensOf(app)
  let preview = await app.ask('previewCount', { text })
  const marks = preview.orders.map((row) => row.mark)
  if (marks.length > 0 && overrule % 2 === 1) {
    const at = (overrule >> 1) % marks.length
    marks[at] = markFor(preview.orders[at].order, how)
    preview = await app.ask('previewCount', { text, marks })
  }
  expect(await screensOf(app), 'after a preview').toEqual(before)
  const { refusal = null } = await attempt(app, () => app.ask('commitCount', { counts, marks }))
  expect(refusal, 'the count’s preview').toBe(preview.whyNot)
  if (refusal) return false
  model.orders = await expectMarked(model, app, marks)
  for (const { siteId, after } of preview.alsoChanged) model.stock[siteId] = after
  for (const { siteId, counted } of counts) {
    model.stock[siteId] = counted
    model.countedAfter[siteId] = model.orders.length
  }
  model.fleet += preview.fleetChange
}

async function recordModules(model, app, [what, where, many]) {
  const [kind, siteId, modules] = [
    pick(['bought', 'broken', 'repaired', 'scrapped'], what),
    pick(SITES, where),
    1 + (many % 2),
  ]
  const [atSite, broken] = { bought: [1, 0], broken: [-1, 1], repaired: [1, -1], scrapped: [-1, 0] }[kind]
  const isPossible = model.stock[siteId] + atSite * modules >= 0 && model.broken + broken * modules >= 0
  const { refusal } = await attempt(app, () => app.ask('recordModules', { kind, siteId, modules }))
  if (!isPossible) expect(refusal).toBeDefined()
  if (refusal) return false
  model.stock[siteId] += atSite * modules
  model.broken += broken * modules
  model.fleet += (atSite + broken) * modules
}

const closedForGood = (model) => model.closed.filter(({ to }) => to === undefined)

async function close(model, app, [which, heir]) {
  const week = nextWeekOf(model)
  const open = HUBS.filter((id) => !model.closed.some(({ hub, to }) => hub === id && !(to < dayIn(week))))
  if (open.length < 3) return false
  const hubId = pick(open, which)
  const demandTo = pick([undefined, ...open.filter((id) => id !== hubId)], heir)
  const { answer, refusal } = await attempt(app, () =>
    app.ask('closeHub', { hubId, demandTo, lastDay: dayIn(week, -1) }),
  )
  if (refusal) return false
  const incomingOrders = model.orders.filter((order) => isOpen(order) && order.to === hubId).map(({ number }) => number)
  expect(answer).toMatchObject({ emptyFrom: dayIn(week), modules: model.stock[hubId], incomingOrders })
  model.closed.push({ hub: hubId, from: dayIn(week), heir: demandTo })
}

async function reopen(model, app, [which, later]) {
  if (closedForGood(model).length === 0) return false
  const closure = pick(closedForGood(model), which)
  const firstDay = dayIn(nextWeekOf(model) + (later % 3))
  if ((await attempt(app, () => app.ask('openHub', { hubId: closure.hub, firstDay }))).refusal) return false
  closure.to = firstDay
  if (closure.from >= firstDay) return
  const { closures } = (await app.ask('getNetwork')).layout.hubs.find(({ id }) => id === closure.hub)
  const { from, to, heir } = closures.at(-1)
  expect([from, dayOf(to) + 1, heir], 'the weeks that it was closed').toEqual([
    closure.from,
    dayOf(firstDay),
    closure.heir,
  ])
}

async function deleteRun(model, app, [which]) {
  if (model.runs.length === 0) return false
  const runId = pick(model.runs, which)
  const { refusal } = await attempt(app, () => app.call('deleteRun', { runId }))
  expect(refusal !== undefined, 'only a run with an approval must stay').toBe(model.approvedRuns.includes(runId))
  if (refusal) return false
  model.runs = model.runs.filter((other) => other !== runId)
  delete model.unsaved[runId]
}

async function backUp(model, app) {
  const { backupId } = await app.call('backUpNow')
  app.backups.push({ backupId, model: structuredClone(model), screens: await screensOf(app) })
}

async function restore(model, app, [which, regrets]) {
  if (app.backups.length === 0) return false
  const backup = pickRecent(app.backups, which)
  const screens = await screensOf(app)
  const { ordersSince } = (await app.call('listBackups')).find(({ backupId }) => backupId === backup.backupId)
  expect(ordersSince).toBeGreaterThanOrEqual(model.orders.length - backup.model.orders.length)
  await app.call('restoreBackup', { backupId: backup.backupId })
  expect(await screensOf(app), 'after a restore').toEqual(backup.screens)
  if (regrets % 2 === 0) return void Object.assign(model, structuredClone(backup.model))
  await app.call('restoreBackup', { backupId: (await app.call('getSafety')).restored.undo })
  expect(await screensOf(app), 'after undoing a restore').toEqual(screens)
}

async function restart(model, app) {
  const screens = await screensOf(app)
  await app.restart()
  expect(await screensOf(app), 'after a restart').toEqual(screens)
  for (const [runId, changes] of Object.entries(model.unsaved)) {
    const { draft } = await app.call('getDraft', { runId: Number(runId) })
    expect(draft.steps.slice(0, draft.done).flat(), 'unsaved edits').toEqual(changes)
  }
}

export const STEPS = {
  importWeek,
  undo,
  plan,
  edit,
  approve,
  mark,
  settle,
  count,
  recordModules,
  close,
  reopen,
  deleteRun,
  backUp,
  restore,
  restart,
}
