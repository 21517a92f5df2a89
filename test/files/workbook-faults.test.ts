// Workbooks that SheetJS alone would misread, or fill the memory with.
import { CFB } from '@e965/xlsx'
import { expect, test } from 'vitest'
import { hubsFrom, workbookOf } from './importing'

const HUBS = [
  ['hub_id', 'lat', 'lon', 'modules'],
  ['A', 50.5, 8.5, 777],
]

/** A sound archive, not compressed, with one of its parts edited. */
function edited(part, from, to, bookType = 'xlsx') {
  const zip = CFB.read(workbookOf({ Notes: [['Note'], [555]], Hubs: HUBS }, bookType), { type: 'buffer' })
  const entry = CFB.find(zip, `/${part}`)
  const text = Buffer.from(entry.content).toString()
  expect(text).toMatch(from)
  CFB.utils.cfb_add(zip, `/${part}`, Buffer.from(text.replace(from, to)))
  return Buffer.from(CFB.write(zip, { fileType: 'zip', type: 'buffer' }))
}

const HUB_SHEET = 'xl/worksheets/sheet2.xml'
const MODULES = /<c r="D2">.*?<\/c>/

async function expectRefused(content, message) {
  expect(await hubsFrom(content)).toMatchObject({ isReady: false, messages: expect.stringMatching(message) })
}

test('a digit that changed on the way is not taken for the carrier’s', async () => {
  const bytes = edited(HUB_SHEET, '777', '778')
  expect((await hubsFrom(bytes)).rows).toMatchObject([{ modules: 778 }])
  bytes.write('779', bytes.indexOf('<v>778') + 3)
  await expectRefused(bytes, /may be damaged/)
})

test('a sheet that cannot be parsed is not taken for an empty one', async () => {
  await expectRefused(edited(HUB_SHEET, MODULES, '<c r="D2" t="s"><v>99</v></c>'), /the sheet "Hubs" is damaged/)
})

test.each(['<c r="D2"><f>1+2</f><v></v></c>', '<c r="D2"><f>1+2</f></c>', '<c r="D2" t="n"><f>1+2</f><v /></c>'])(
  'a formula with no result is not taken for a blank: %s',
  (value) => expectRefused(edited(HUB_SHEET, MODULES, value), /FORMULA NEVER CALCULATED/),
)

test('a formula with a result is read, and one with none on another sheet does no harm', async () => {
  expect(
    (
      await hubsFrom(
        edited(HUB_SHEET, MODULES, '<c r="D2"><f>1-1</f><v>0</v></c><c r="E2" t="str"><f>""</f><v></v></c>'),
      )
    ).rows,
  ).toMatchObject([{ modules: 0 }])
  const aside = edited('xl/worksheets/sheet1.xml', '<v>555</v>', '<f>1+2</f><v></v>')
  expect((await hubsFrom(aside)).rows).toMatchObject([{ modules: 777 }])
})

test.each([
  ['a column far past the last', () => edited(HUB_SHEET, 'r="D2"', 'r="ZZZZZZ2"'), /more than 16384 columns/],
  ['a row far past the last', () => edited(HUB_SHEET, 'r="D2"', 'r="D4000000000"'), /limit of 100,000,000 places/],
  [
    'a page with a vast span',
    () => '<table><tr><td colspan="999999999">a</td><td>b</td></tr></table>',
    /16384 columns/,
  ],
  [
    'a billion repeats written as 1e9',
    () => edited('content.xml', '<table:table-row', '<table:table-row table:number-rows-repeated="1e9"', 'ods'),
    /more than the limit/,
  ],
  [
    'half a billion spaces',
    () => edited('content.xml', '>Note<', '><text:s text:c="500000000"/><', 'ods'),
    /more than the limit/,
  ],
])('refuses %s', (_, make, message) => expectRefused(make(), message))
