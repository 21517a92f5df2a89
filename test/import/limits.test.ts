import { truncateSync } from 'node:fs'
import { join } from 'node:path'
import { constants, deflateRawSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { importFile } from '../../src/import/import-file'
import { LIMITS } from '../../src/model/limits'
import { findTable } from '../../src/import/mapping/table'
import { openSheets } from '../../src/import/sheets/open-sheets'
import { openBytes } from '../../src/import/sheets/source'
import { hasMoreRows } from '../../src/import/tables/row-count'
import { say } from '../../src/text/say'
import { historyFrom, hubsFrom, imported, networkOf } from './importing'
import { folderWith } from './scratch'

/** A zip archive with one deflated entry, which claims to unpack to `declared` bytes. */
function archiveOf(name, packed, declared) {
  const [local, central, end] = [30, 46, 22].map((length) => Buffer.alloc(length))
  local.write('PK\x03\x04')
  local.writeUInt16LE(8, 8)
  local.writeUInt16LE(name.length, 26)
  central.write('PK\x01\x02')
  central.writeUInt16LE(8, 10)
  central.writeUInt32LE(packed.length, 20)
  central.writeUInt32LE(declared, 24)
  central.writeUInt16LE(name.length, 28)
  end.write('PK\x05\x06')
  end.writeUInt16LE(1, 8)
  end.writeUInt16LE(1, 10)
  end.writeUInt32LE(30 + name.length + packed.length, 16)
  return Buffer.concat([local, Buffer.from(name), packed, central, Buffer.from(name), end])
}

test.each([2 ** 30, 100])(
  'a workbook that unpacks to a gigabyte is refused, though it declares %i bytes',
  async (declared) => {
    const megabyte = deflateRawSync(Buffer.alloc(2 ** 20), { finishFlush: constants.Z_FULL_FLUSH })
    const packed = Buffer.concat([...Array(1024).fill(megabyte), deflateRawSync('')])
    expect((await hubsFrom(archiveOf('[Content_Types].xml', packed, declared))).messages).toMatch(
      /unpacks to more than the limit/,
    )
  },
)

test('a small ODS that repeats one value a billion times is refused', async () => {
  const xml =
    '<table:table-row table:number-rows-repeated="1000000">' +
    '<table:table-cell office:value="1" table:number-columns-repeated="1000"/></table:table-row>'
  expect((await hubsFrom(archiveOf('content.xml', deflateRawSync(xml), xml.length))).messages).toMatch(
    /more than the limit/,
  )
})

test('a workbook past the limit is refused by its size alone', async () => {
  const path = join(folderWith({ 'big.xlsx': 'PK\x03\x04' }), 'big.xlsx')
  truncateSync(path, LIMITS.workbookBytes + 1)
  const [{ message }] = (await importFile({ path })).preview.problems
  expect(say(message)).toMatch(/larger than the limit of 100 MB.*CSV/)
})

test.each([
  ['an endless row', `id,lat,lon\n${'x'.repeat(3 * LIMITS.rowCharacters)}`, /row is longer than the limit/],
  ['too many columns', `${'x,'.repeat(LIMITS.columns)}x\n`, /more than 16384 columns/],
  ['too many hubs', `id,lat,lon\n${'A,1,2\n'.repeat(LIMITS.sites + 1)}`, /more than 50,000 rows/],
  ['a zip of other files', archiveOf('hubs.pdf', deflateRawSync('x'), 1), /holds no table/],
  ['a PDF', '%PDF-1.7', /this is a PDF/],
  ['a colleague’s workspace', `${'SQLite format 3'.padEnd(68, '\0')}HUBS`, /workspace. Open it with File/],
  ['another database', 'SQLite format 3', /this is a database/],

  ['noise', Buffer.from([1, 2, 3, 4, 5, 6]), /not text/],
  ['nothing', '\n\n', /the file is empty/],
])('refuses %s', async (_, content, message) => {
  expect(await hubsFrom(content)).toMatchObject({ isReady: false, messages: expect.stringMatching(message) })
})

test('scenarios that would not fit in memory are refused before any is set aside', async () => {
  const network = networkOf(...Array.from({ length: 1000 }, (_, hub) => `H${hub}`))
  const hour = (count) => new Date(Date.UTC(2027, 0, 4, count)).toISOString().slice(0, 16)
  const rows = Array.from({ length: 500 }, (_, count) => `${count},${hour(count)},H0,1\n`)
  const { messages } = await imported(`scenario,hour,hub_id,volume_m3\n${rows.join('')}`, { network })
  expect(messages).toMatch(/over the limit of 200,000,000/)
})

test.each(['1970-12-31', '2100-01-01'])('a record of %s is reported, as outside the years', async (day) => {
  const { messages } = await historyFrom(`hub_id,hour,parcels\nA,2027-01-04T08:00,1\nA,${day}T08:00,1\n`)
  expect(messages).toMatch(/1971.*2099/)
})

test('too many rows are told by their line ends, blank ones and headings apart', async () => {
  const text = `Distances\r\nfrom,to,km\r\n${'Alpha,Beta,1\r\n,,\r\n'.repeat(30_000)}`
  const table = await findTable((await openSheets(await openBytes({ bytes: Buffer.from(text), name: 'file' })))[0])
  expect([await hasMoreRows(table, 29_999), await hasMoreRows(table, 30_000)]).toEqual([true, false])
  const { messages } = await imported(`from,to,km\n${'A,B,1\n'.repeat(LIMITS.tableRows + 1)}`, { table: 'distances' })
  expect(messages).toMatch(/more than 2,000,000 rows/)
})
