/** Makes sheets of a file whose rows are records with named fields, as JSON's and KML's are. */
import { LIMITS, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import type { SheetValue } from '../../model/sheet-text'
import type { Sheet } from './sheet'

export type Fields = ReadonlyMap<string, SheetValue>
/** Reads the file from its start, and calls `visit` with each record and the name of its list, until that gives false. */
export type RecordReader = (visit: (list: string, fields: Fields) => boolean) => Promise<void>

/** A sheet for each list, with a column for each field that any of its records has. The headings are row 1. */
export async function sheetsOfRecords(file: string, read: RecordReader): Promise<Sheet[]> {
  const lists = new Map<string, Set<string>>()
  await read((list, fields) => {
    const headings = lists.get(list) ?? lists.set(list, new Set()).get(list)!
    for (const heading of fields.keys()) headings.add(heading)
    if (headings.size > LIMITS.columns) throw refusal(file, msg('sheet.too-many-columns', { limit: LIMITS.columns }))
    if (lists.size > LIMITS.sheets) throw refusal(file, msg('container.too-many-tables', { limit: LIMITS.sheets }))
    return true
  })
  if (lists.size === 0) throw refusal(file, msg('container.no-records'))
  return [...lists].map(([name, [...headings]]) => ({
    file,
    name: lists.size > 1 ? name : undefined,
    async scan(visit) {
      let row = 1
      if (visit(headings, row) === false) return
      const rowOf = (fields: Fields): SheetValue[] => headings.map((heading) => fields.get(heading) ?? '')
      await read((list, fields) => list !== name || visit(rowOf(fields), ++row) !== false)
    },
  }))
}
