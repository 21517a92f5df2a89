import { readdirSync } from 'node:fs'
import Sqlite from 'better-sqlite3'
import { describe, expect, test } from 'vitest'
import { carrierExport } from '../../scripts/workspaces/town.mjs'
import { addWeeks } from '../../src/model/calendar'
import { MIGRATIONS } from '../../src/store/migrations'
import { worded } from '../../src/text/say'
import { FIXTURES, fixtureWorkspace, recordedAnswers, rowsOf } from '../support/fixtures'
import { movesOf, openWorkspace } from '../support/workspace'

const steps = MIGRATIONS.map(({ name }) => name)
const kept = readdirSync(FIXTURES).flatMap((file) => /^(.+)\.hubshift\.br$/.exec(file)?.[1] ?? [])

/** The columns that hold messages. Before the fourth step, the first two held plain text. */
const TEXT_COLUMNS = ['summary', 'reason']
const JSON_COLUMNS = ['inputs', 'outcome', 'plan', 'plans', 'json', 'failure', 'adoption']
const hadSentences = (step) => steps.indexOf(step) < steps.indexOf('4-messages')

/** The rows with their JSON parsed and their messages in words, so that two versions of them can be compared. */
function inWords(tables, step) {
  const columns = hadSentences(step) ? JSON_COLUMNS : [...TEXT_COLUMNS, ...JSON_COLUMNS]
  const read = ([column, value]) => [column, columns.includes(column) ? worded(JSON.parse(value)) : value]
  const readRow = (row) => Object.fromEntries(Object.entries(row).map(read))
  return Object.fromEntries(Object.entries(tables).map(([table, rows]) => [table, rows.map(readRow)]))
}

/** The one change of shape so far: the check of a plan from the first release's forecast has another name. */
function asNamedNow(data, step) {
  const renamed = JSON.stringify(data).replaceAll('"validation":', '"earlier_forecast":')
  return hadSentences(step) ? JSON.parse(renamed) : data
}

test('every schema version has a fixture', () => {
  expect(kept.toSorted(), 'Run node scripts/workspaces/make-fixture.mjs').toEqual(steps.toSorted())
})

test('the latest fixture has something in every table that outlasts a finished job', () => {
  const empty = Object.entries(rowsOf(fixtureWorkspace(steps.at(-1)))).filter(([, rows]) => rows.length === 0)
  expect(empty.map(([table]) => table)).toEqual(['study_attempts', 'study_steps'])
})

describe.each(kept)('a workspace of version %s', (step) => {
  test('keeps every row, and answers as it did then', async () => {
    const path = fixtureWorkspace(step)
    const { migrations: applied, ...before } = rowsOf(path)
    expect(applied.at(-1).name).toBe(step)
    for (const table of ['blocks', 'mappings', 'runs', 'approvals', 'orders']) expect(before[table]).not.toEqual([])

    const { call, close, faults } = openWorkspace(path)
    for (const { name, request, answer } of recordedAnswers(step)) {
      expect(answer, name).not.toBeNull()
      expect(await call(name, request), name).toMatchObject(worded(asNamedNow(answer, step)))
    }
    await close()
    const { migrations, ...after } = rowsOf(path)
    expect(migrations.map(({ name }) => name)).toEqual(steps)
    expect(inWords(after, steps.at(-1))).toMatchObject(asNamedNow(inWords(before, step), step))
    expect(faults).toEqual([])
  })

  test('goes on: its run is approved and printed, and next week is imported and planned', async () => {
    const { call, inNetwork, download, faults } = openWorkspace(fixtureWorkspace(step))
    const { ask, plan, preview } = inNetwork(1)
    const { runId, options } = (await ask('listRuns')).find(({ name }) => name === 'To approve')
    const week = options.from
    const moves = movesOf((await call('getRun', { runId })).plan.weeks[0])
    expect(moves).not.toEqual([])

    await call('approveWeek', { runId, week })
    const orders = await ask('listOrders', { week })
    expect(orders.map(({ from, to, modules }) => `${from.id}>${to.id} ${modules}`).sort()).toEqual(moves)
    const files = await download(await ask('exportOrders', { week, formats: ['pdf', 'xlsx', 'csv'] }))
    expect(Object.keys(files)).toHaveLength(3)
    expect(String(Object.entries(files).find(([name]) => name.endsWith('.csv'))[1])).toContain(orders[0].to.id)

    await call('commitImport', { preview: (await preview('week 8.csv', carrierExport(5, 7, 1))).preview })
    expect(await plan({ lookahead: 0 })).toMatchObject({ status: 'done', options: { from: addWeeks(week, 1) } })
    expect(faults).toEqual([])
  })
})

test('exports from before sources are one source, which can be named, and their answers can be forgotten', async () => {
  const { ask } = openWorkspace(fixtureWorkspace('4-messages')).inNetwork(1)
  const sources = async () => (await ask('listExports')).map(({ source }) => source)
  expect(await sources()).toEqual(['', ''])
  const [{ exportId }] = await ask('listExports')
  await ask('correctExport', { exportId, source: 'Post', renamesSource: true })
  const [{ kind, ...remembered }] = await ask('listAnswers')
  expect([await sources(), remembered.sources]).toEqual([['Post', 'Post'], ['Post']])
  await ask('forgetAnswers', { kind })
  expect((await ask('listAnswers')).map(({ table }) => table)).not.toContain('history')
})

test('an upgrade drops the risk charts of capped runs, and no other chart', async () => {
  const path = fixtureWorkspace('5-sources')
  const db = new Sqlite(path)
  db.exec(`
    UPDATE runs SET inputs = json_set(inputs, '$.options.mostMoved', 2) WHERE id = 1;
    DELETE FROM trade_offs;
    INSERT INTO trade_offs VALUES (1, 'risk-target', '{}', '[]'), (1, 'fewer-moves', '{}', '[]'), (2, 'risk-target', '{}', '[]')`)
  db.close()
  await openWorkspace(path).close()
  expect(rowsOf(path).trade_offs.map(({ run_id, kind }) => `${run_id} ${kind}`)).toEqual([
    '1 fewer-moves',
    '2 risk-target',
  ])
})
