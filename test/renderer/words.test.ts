import { expect, test } from 'vitest'
import { msg } from '../../src/model/message'
import { sortRows } from '../../src/renderer/ui/sort-rows'
import { matchesSearch, parseNumber } from '../../src/renderer/ui/typed-text'
import { say } from '../../src/renderer/ui/words'
import { formatChange, formatDay, formatMoney, formatNumber, formatShare } from '../../src/text/format'

test.each([
  [' ', undefined],
  ['12', 12],
  ['1,5', 1.5],
  ['0,125', 0.125],
  ['52,01234', 52.01234],
  ['1,500.5', 1500.5],
  ['1,000,000', 1e6],
  ['1 500', 1500],
  ['−73.9', -73.9],
  ['1,500', NaN],
  ['1.500,5', NaN],
  ['0x10', NaN],
  ['12 kg', NaN],
])('"%s" is typed for %s', (text, value) => {
  expect(parseNumber(text)).toBe(value)
})

test('nothing is written as minus zero, and a small risk is not written as none', () => {
  expect([formatNumber(-0.2), formatChange(0.2), formatChange(-3), formatChange(1200)]).toEqual([
    '0',
    '0',
    '−3',
    '+1,200',
  ])
  expect([0, 0.0002, 0.004, 0.256].map((share) => formatShare(share))).toEqual(['0%', '<0.1%', '0.4%', '26%'])
  expect([46.5, 1246.5].map((cost) => formatMoney(cost, 'kr'))).toEqual(['46.50\u00a0kr', '1,247\u00a0kr'])
})

test('dates name their month, but a name or an example that looks like a date stays as it is', () => {
  expect(formatDay('2027-01-04')).toBe('Mon 4 Jan')
  expect(say(msg('change.hub-closes', { hub: '2027-01-04.csv', from: '2027-01-08' }))).toBe(
    '2027-01-04.csv is closed from 8 Jan 2027.',
  )
  expect(say(msg('ui.enter', { accepted: msg('accepts.date'), hasUnclearComma: false }))).toMatch(
    /such as \d{4}-\d\d-\d\d\.$/,
  )
})

test('a search ignores case, accents and the order of its words', () => {
  expect(matchesSearch('gare eglise', 'Église', undefined, 'Rue de la Gare')).toBe(true)
  expect(matchesSearch('gare nord', 'Église', 'Rue de la Gare')).toBe(false)
})

test('numbers within names sort by value, and blanks come last either way', () => {
  const names = ['Hub 10', null, 'Hub 2']
  expect(sortRows(names, (name) => name)).toEqual(['Hub 2', 'Hub 10', null])
  expect(sortRows(names, (name) => name, true)).toEqual(['Hub 10', 'Hub 2', null])
})
