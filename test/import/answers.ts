import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { mergeMappings } from '../../src/model/import-mapping'
import { root } from '../support/product'
import { historyFrom } from './importing'

export const input = (path) => readFileSync(join(root, 'test/inputs', path), 'utf8')

/** What a history gives for each choice of the question that stops it. */
export async function answersTo(text, option, mapping = {}, network = undefined) {
  const { problems, messages } = await historyFrom(text, mapping, network)
  expect(problems[0], messages).toMatchObject({ severity: 'question', option })
  return Promise.all(
    problems[0].choices.map(({ answer }) => historyFrom(text, mergeMappings(mapping, answer), network)),
  )
}

/** The stops in rows as `imported` gives them. */
export const stopsIn = (rows) =>
  rows.reduce((sum, row) => sum + Number(row.split(' ').at(-2)) + Number(row.split(' ').at(-3)), 0)
