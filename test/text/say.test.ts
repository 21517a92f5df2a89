import { expect, test } from 'vitest'
import { listOf, money, msg, sentences, someOf, verbatim } from '../../src/model/message'
import { say, worded } from '../../src/text/say'

test('numbers, plurals and lists follow the language', () => {
  expect([0, 1, 1200].map((count) => say(msg('unit.modules', { count })))).toEqual([
    '0 modules',
    '1 module',
    '1,200 modules',
  ])
  expect([46.5, -12480.4, -0.001].map((amount) => say(money(amount, 'zł')))).toEqual([
    '46.50\u00a0zł',
    '−12,480\u00a0zł',
    '0.00\u00a0zł',
  ])
  expect(say(someOf(['A', 'B', 'C']))).toBe('A, B and C')
  expect(say(someOf(['A', 'B', 'C', 'D'], 2))).toBe('A, B and 2 more')
  expect(say(listOf(['A', false, 'B', undefined, 'C'], 'or'))).toBe('A, B or C')
})

test("a user's text is never read as a pattern", () => {
  const typed = "{count, plural, other {#}} <setting>pooling_km</setting> it's 2027-01-04"
  expect(say(verbatim(typed), 'screen')).toBe(typed)
  expect(say(sentences(verbatim(typed), verbatim('$&')))).toBe(`${typed} $&`)
})

test('data is worded wherever it has a message, and is otherwise left as it is', () => {
  const stock = Int32Array.of(1, 2)
  const row = { code: 'text', values: 'a column of that name' }
  const data = { weeks: [{ reason: msg('unit.hubs', { count: 2 }), km: 1.5, note: null }], stock, row }
  expect(worded(data)).toEqual({ weeks: [{ reason: '2 hubs', km: 1.5, note: null }], stock, row })
})

test('a stored message whose code this version lacks shows what it holds, and breaks no screen', () => {
  const stored = { code: 'gone.for-good', values: { hub: 'Mill', count: msg('unit.hubs', { count: 2 }) } }
  expect(say(stored, 'screen')).toBe('gone.for-good: Mill, 2 hubs')
})
