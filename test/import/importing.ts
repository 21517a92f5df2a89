import * as XLSX from '@e965/xlsx'
import { importFile } from '../../src/import/import-file'
import { demandRows } from '../../src/demand/history/history'
import { completeSettings } from '../../src/model/settings'
import { NO_TABLES } from '../../src/model/tables'
import { worded } from '../../src/text/say'

/** Imports text or bytes. A history's rows come as "hub hour pickups deliveries volume", with parcels of 1 m³. */
export async function imported(content, options = {}, settings = {}) {
  const result = await importFile({ bytes: Buffer.from(content), name: 'file' }, options)
  const { blocks, rows = [], scenarios } = result.content ?? {}
  const demand = blocks && [...demandRows(blocks, completeSettings({ parcel_m3: 1, ...settings }))]
  const preview = worded(result.preview)
  return {
    ...preview,
    isReady: result.isReady,
    blocks,
    scenarios,
    rows: demand?.map((row) => Object.values(row).map(String).join(' ')) ?? rows,
    messages: preview.problems.map(({ severity, message }) => `${severity}: ${message}`).join('\n'),
  }
}

export const hubsFrom = (content, mapping = {}) => imported(content, { table: 'hubs', mapping })
export const historyFrom = (content, mapping = {}, network = undefined) =>
  imported(content, { table: 'history', mapping, network })

/** Each hub is an id, or an id and a name. */
export function networkOf(...hubs) {
  const rows = hubs.map((hub) => [hub].flat()).map(([hub_id, name]) => ({ hub_id, name, lat: 0, lon: 0 }))
  return { ...NO_TABLES, hubs: rows }
}

/** A workbook from rows by sheet. A value may be `{ t, v, z }`, with its type and number format. */
export function workbookOf(sheets, bookType = 'xlsx', date1904 = false) {
  const book = { ...XLSX.utils.book_new(), Workbook: { WBProps: { date1904 } } }
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name)
  return XLSX.write(book, { type: 'buffer', bookType, compression: true })
}
