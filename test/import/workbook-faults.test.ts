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
  return withEdit(workbookOf({ Notes: [['Note'], [555]], Hubs: HUBS }, bookType), part, from, to)
}

function withEdit(workbook, part, from, to) {
  const zip = CFB.read(workbook, { type: 'buffer' })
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

test('what a web server appends to a download does no harm', async () => {
  const bytes = Buffer.concat([workbookOf({ Hubs: HUBS }), Buffer.from('\r\n<html></html>')])
  expect(await hubsFrom(bytes)).toMatchObject({ rows: [{ modules: 777 }], isReady: true })
})

test('a sheet that cannot be parsed is not taken for an empty one', async () => {
  await expectRefused(edited(HUB_SHEET, MODULES, '<c r="D2" t="s"><v>99</v></c>'), /the sheet "Hubs" is damaged/)
})

test.each([
  '<c r="D2"><f>1+2</f><v></v></c>',
  '<c r="D2"><f>1+2</f></c>',
  '<c r="D2" t="n"><f>1+2</f><v /></c>',
  '<x:c r="D2" s="0"><x:f>1+2</x:f></x:c>',
  '<c r="D2">\n  <f>1+2</f>\n</c>',
])('a formula with no result is not taken for a blank: %s', (value) =>
  expectRefused(edited(HUB_SHEET, MODULES, value), /FORMULA NEVER CALCULATED/),
)

test('the 0 that a writer gives a formula for Excel to calculate is not taken for its result', async () => {
  const toCalculate = (value) =>
    withEdit(
      edited(HUB_SHEET, MODULES, value),
      'xl/workbook.xml',
      '</workbook>',
      '<calcPr fullCalcOnLoad="1"/></workbook>',
    )
  await expectRefused(toCalculate('<c r="D2"><f>1+2</f><v>0</v></c>'), /FORMULA NEVER CALCULATED/)
  expect((await hubsFrom(toCalculate('<c r="D2"><f>1+2</f><v>3</v></c>'))).rows).toMatchObject([{ modules: 3 }])
  expect((await hubsFrom(toCalculate('<c r="D2"><v>0</v></c>'))).rows).toMatchObject([{ modules: 0 }])
})

const ODS_MODULES = /<table:table-cell [^>]*"777".*?<\/table:table-cell>/

test.each([
  ['<table:table-cell table:formula="of:=1+2"/>', /never been calculated/],
  [
    '<table:table-cell office:value-type="string" office:string-value="" calcext:value-type="error"><text:p>Err:502</text:p></table:table-cell>',
    /Err:502/,
  ],
])('in an ODS too, a formula that gave nothing is not taken for a blank: %s', (value, message) =>
  expectRefused(edited('content.xml', ODS_MODULES, value, 'ods'), message),
)

test('a number stored with a decimal comma does not lose its fraction', async () => {
  await expectRefused(edited(HUB_SHEET, '50.5', '50,5'), /stored numbers with commas/)
  await expectRefused(edited('content.xml', '"50.5"', '"50,5"', 'ods'), /stored numbers with commas/)
  const asText = edited(HUB_SHEET, /<c r="B2">.*?<\/c>/, '<c r="B2" t="str"><v>50,5</v></c>')
  expect((await hubsFrom(asText)).rows).toMatchObject([{ lat: 50.5 }])
})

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
