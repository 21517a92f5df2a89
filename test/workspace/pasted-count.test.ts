import { expect, test } from 'vitest'
import { worded } from '../../src/text/say'
import { readPastedCount } from '../../src/workspace/stock/pasted-count'

const sites = [
  { id: '007', name: 'Mill Lane' },
  { id: '2', name: 'Dock 4, East' },
  { id: 'K1', name: 'Kiosk' },
  { id: 'K2', name: 'Kiosk' },
]
const countsIn = (text) => [...readPastedCount(text, sites).counts]

test.each([
  ['from Excel', '007\t2\r\n2\t0\r\n'],
  ['with a heading, and the zeros lost', 'Hub\tModules\n7\t2\n2\t0'],
  ['by name, the figure first', '2\tmill lane\n0\tDock 4, East'],
  ['beside the recorded stock', 'Id\tName\tStock\tCounted\n007\tMill Lane\t9\t2\n2\tDock 4, East\t9\t0'],
  ['as CSV', 'Mill Lane,2\n"Dock 4, East",0'],
  ['typed', 'Mill Lane 2\n\nDock 4, East  0'],
])('a count is read %s', (_, text) => {
  expect(readPastedCount(text, sites)).toEqual({
    counts: new Map([
      ['007', 2],
      ['2', 0],
    ]),
    problems: [],
  })
})

test('each row that cannot be taken is reported by its number', () => {
  const text = 'K1\t1\nMill Lame\t2\nKiosk\t3\n007\t2.5\n2\t\nK1\t4\nK2\t-1\nTotal\t12'
  expect(countsIn(text)).toEqual([['K1', 1]])
  expect(
    worded(readPastedCount(text, sites).problems).map(({ row, severity, message }) => `${row} ${severity}: ${message}`),
  ).toEqual([
    '2 error: "Mill Lame" is not a hub or a depot. Did you mean "Mill Lane"?',
    '3 error: "Kiosk" could be any of K1 and K2. Use the id.',
    '4 error: found "2.5" for Mill Lane; enter a whole number of modules.',
    '5 warning: Dock 4, East has no figure, so it keeps its stock.',
    '6 error: Kiosk is counted twice. Keep one row for it.',
    '7 error: found "-1" for Kiosk; enter a whole number of modules.',
    '8 warning: taken for a total.',
  ])
})

test.each(['', 'K1', 'K1\t1\t2\nK2\t3\t4'])('%j is refused, since no one column is the count', (text) => {
  expect(() => countsIn(text)).toThrow(/Paste two columns/)
})
