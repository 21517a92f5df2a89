import { expect, test } from 'vitest'
import { fuzzParsers } from '../../scripts/fuzz/run.mjs'
import { scratchFolder } from '../support/product'

test('mangled dates, numbers, coordinates and headings are read or clearly refused, in little memory', async () => {
  const { read, unread, imported, refused } = await fuzzParsers({ scratch: scratchFolder(), seed: 1, rounds: 600 })
  // Mutations that were all hopeless, or all harmless, would prove little.
  expect(Math.min(read, unread)).toBeGreaterThan(5000)
  expect(Math.min(imported, refused)).toBeGreaterThan(100)
})
