import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { InputError } from '../../src/model/problems'
import { writeOutputs } from '../../src/export/write-outputs'
import { folderWith } from '../import/scratch'

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]))

function* failing() {
  yield 'half'
  throw new Error('no more')
}

test('writes text, bytes and chunks into a new folder', async () => {
  const folder = join(folderWith(), 'a', 'b')
  await writeOutputs(folder, { text: 'é', bytes: Buffer.from('b'), chunks: ['1', Buffer.from('2'), '3'] })
  expect(contents(folder)).toEqual({ text: 'é', bytes: 'b', chunks: '123' })
})

test('replaces and removes only the files that are named', async () => {
  const folder = folderWith({ kept: 'k', replaced: 'old', removed: 'r' })
  await writeOutputs(folder, { replaced: 'new', removed: null, absent: null })
  expect(contents(folder)).toEqual({ kept: 'k', replaced: 'new' })
})

test('a failure part-way leaves earlier output as it was', async () => {
  const folder = folderWith({ first: 'old' })
  await expect(writeOutputs(folder, { first: 'new', second: failing() })).rejects.toThrow('no more')
  expect(contents(folder)).toEqual({ first: 'old' })
})

test('a failure leaves no new folder behind', async () => {
  const folder = folderWith()
  await expect(writeOutputs(join(folder, 'a', 'b'), { only: failing() })).rejects.toThrow('no more')
  expect(readdirSync(folder)).toEqual([])
})

test('a failure leaves the planner’s own empty folders, and none of a path that is too long', async () => {
  const mine = join(folderWith(), 'mine')
  mkdirSync(mine)
  for (const folder of [mine, join(mine, 'a', 'b'), join(mine, 'a', 'x'.repeat(300))]) {
    await expect(writeOutputs(folder, { only: failing() })).rejects.toThrow(/no more|Cannot write/)
    expect(readdirSync(mine)).toEqual([])
  }
})

test('a place that cannot be written is bad input', async () => {
  const folder = folderWith({ file: '', 'plan.json/inside': '' })
  await expect(writeOutputs(join(folder, 'file'), { a: '' })).rejects.toThrow(InputError)
  await expect(writeOutputs(folder, { a: '', 'plan.json': '' })).rejects.toThrow(/plan.json: it is a folder/)
  expect(readdirSync(folder).sort()).toEqual(['file', 'plan.json'])
})
