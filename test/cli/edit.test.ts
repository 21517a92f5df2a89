import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { dailyCounts, jsonIn, LOCKERS, saved } from '../support/lockers'
import { hubshift, scratchFolder, testCase } from '../support/product'
import { movesOf } from '../support/workspace'

const CASE = testCase('daily')

function run(command, ...flags) {
  const out = join(scratchFolder(), 'out')
  const result = hubshift(command, CASE, '--out', out, '--threads', '1', ...flags)
  const read = (name) => readFileSync(join(out, name), 'utf8')
  return { ...result, out, read, plan: existsSync(out) && JSON.parse(read('plan.json')) }
}

test('a plan is edited, and planned again near it, with its edits and under a pin', () => {
  const first = run('plan')
  const [{ moves, modules, hubs }] = first.plan.weeks
  const { from, to, modules: was } = moves[0]

  const edited = run('edit', '--plan', first.out, '--drop', from, to, '--by', 'Ana', '--note', 'Street dug up')
  expect(edited.plan.edits).toMatchObject([{ from, to, modules: 0, was, by: 'Ana', note: 'Street dug up' }])
  expect(edited.plan.weeks[0].modules[to]).toBe(modules[to] - was)
  expect(edited.stdout).toContain('Dropped by hand. Ana')

  const kept = run('plan', '--near', edited.out, '--keep-edits')
  expect(kept.plan.edits).toEqual(edited.plan.edits)
  expect(kept.plan.weeks[0].moves).not.toContainEqual(expect.objectContaining({ from, to }))

  const hub = Object.keys(hubs).find((id) => modules[id] > 0)
  const pinned = run('plan', '--near', first.out, '--pin', `${hub}=${modules[hub]}`, '--no-rules-cost')
  expect(movesOf(pinned.plan.weeks[0])).toEqual(movesOf(first.plan.weeks[0]))

  const refused = run('edit', '--plan', first.out, '--add', from, to, '1')
  expect(refused).toMatchObject({ status: 2, plan: false, stderr: expect.stringContaining('Use --change') })
})

function plannedFromHistory(...flags) {
  const [folder, out] = [saved(LOCKERS), scratchFolder()]
  hubshift('plan', folder, '--out', out, '--threads', '1', ...flags)
  const plan = jsonIn(out, 'plan.json')
  const dropFirstMove = () => {
    const [{ from, to }] = plan.weeks[0].moves
    const edited = scratchFolder()
    const { status, stderr } = hubshift('edit', folder, '--plan', out, '--out', edited, '--drop', from, to)
    expect(status, stderr).toBe(0)
    return jsonIn(edited, 'plan.json')
  }
  return { folder, out, plan, dropFirstMove }
}

test('as in the app and in why, a plan is edited from its own first week, though its history has grown since', () => {
  const { folder, out, plan, dropFirstMove } = plannedFromHistory()
  const before = dropFirstMove()
  writeFileSync(join(folder, 'history.csv'), dailyCounts(35))
  expect(hubshift('why', folder, '--plan', out).status).toBe(0)
  const after = dropFirstMove()
  expect(after.weeks).toEqual(before.weeks)
  expect(after.input.options).toEqual(plan.input.options)
})

test('as in the app, an edit of a plan that was cut short records only the weeks that it has', () => {
  const { out, plan, dropFirstMove } = plannedFromHistory('--weeks', '3')
  const cutShort = { ...plan, weeks: plan.weeks.slice(0, 1), validation: undefined }
  writeFileSync(join(out, 'plan.json'), JSON.stringify(cutShort))
  expect(dropFirstMove()).toMatchObject({ weeks: [{}], input: { options: { weeks: 1 } } })
})
