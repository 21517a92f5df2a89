/** Finds where sheets of one layout speak of the same thing: a site, or a hub on a day. */
import { greatest } from 'd3-array'
import { fold, tidy, type SheetValue } from '../../model/sheet-text'
import type { MappedSheet } from './mapped-sheet'
import { isTotals } from './table'

export interface Overlap {
  /** Sheets that give other rows than another does for the same thing, if any do. */
  readonly differing?: readonly MappedSheet[]
  /** Sheets whose every row is in another. */
  readonly repeated: readonly MappedSheet[]
  readonly repeatedRows: number
  /** Tells whether a row of this sheet, by its number, is one that another sheet has too. */
  repeatsIn(sheet: MappedSheet): (row: number) => boolean
}

/** The fields that say what a row is about. */
const KEY_FIELDS = ['hub_id', 'depot_id', 'place', 'weekday', 'source', 'direction', 'from', 'to']
const TIME_FIELDS = ['date', 'arrived', 'time', 'hour']

type Visit = (key: string, values: () => string, row: number) => void

/** A wide table with hubs down the side speaks of each of its times across the top. */
function scanKeys({ layout: { table, found, shape, name } }: MappedSheet, visit: Visit): Promise<void> {
  const isSites = ['hubs', 'depots', 'cells'].includes(name)
  const keys = isSites
    ? [found.get('hub_id') ?? found.get('depot_id') ?? found.get('name') ?? found.get('cell')]
    : KEY_FIELDS.map((field) => found.get(field))
  const indexes = keys.flatMap((column) => column?.index ?? [])
  const time = isSites ? undefined : TIME_FIELDS.map((field) => found.get(field)).find(Boolean)
  const mapped = shape === 'wide' ? table.columns : [...found.choices.values()].map(({ column }) => column)
  const compared = mapped.toSorted((a, b) => fold(a.heading).localeCompare(fold(b.heading)))
  const dayOf = (value: SheetValue = ''): string =>
    typeof value === 'number' ? String(Math.floor(value)) : tidy(value).replace(/[T, ]+\d{1,2}:\d\d.*/, '')
  const across = shape === 'wide' && !time ? found.free : []
  return table.sheet.scan((values, row) => {
    if (row < table.firstRow || values.every((value) => value === '') || isTotals(values)) return
    const key = indexes.map((index) => tidy(values[index] ?? '')).join('\n')
    for (const { heading, index } of across) {
      if (/\d/.test(heading)) visit(`${key}\n${heading}`, () => tidy(values[index] ?? ''), 0)
    }
    if (across.length > 0) return
    const whole = (): string => compared.map(({ index }) => tidy(values[index] ?? '')).join('\n')
    visit(time ? `${key}\n${dayOf(values[time.index])}` : key, whole, row)
  })
}

/** Undefined if there is none. Only the rows that overlap are kept in memory. */
export async function findOverlap(sheets: readonly MappedSheet[]): Promise<Overlap | undefined> {
  const firstSheets = new Map<string, MappedSheet>()
  const sizes = new Map(sheets.map((sheet) => [sheet, 0]))
  /** For each key that several sheets have: each sheet's rows, by what they say. */
  const shared = new Map<string, Map<MappedSheet, Map<string, number[]>>>()
  for (const sheet of sheets) {
    let size = 0
    await scanKeys(sheet, (key) => {
      size++
      const first = firstSheets.get(key)
      if (!first) firstSheets.set(key, sheet)
      else if (first !== sheet && !shared.has(key)) shared.set(key, new Map())
    })
    sizes.set(sheet, size)
  }
  if (shared.size === 0) return undefined
  for (const sheet of sheets) {
    await scanKeys(sheet, (key, values, row) => {
      const bySheet = shared.get(key)
      if (!bySheet) return
      const rows = bySheet.get(sheet) ?? bySheet.set(sheet, new Map()).get(sheet)!
      const said = values()
      ;(rows.get(said) ?? rows.set(said, []).get(said)!).push(row)
    })
  }
  const repeats = new Map(sheets.map((sheet) => [sheet, [] as number[]]))
  const disputed = new Set<MappedSheet>()
  for (const bySheet of shared.values()) {
    const countOf = (rows: Map<string, number[]>): number => [...rows.values()].flat().length
    const [fullest, kept] = greatest(bySheet, ([, rows]) => countOf(rows))!
    for (const [sheet, rows] of bySheet) {
      if (sheet === fullest) continue
      const isWithin = [...rows].every(([said, numbers]) => numbers.length <= (kept.get(said)?.length ?? 0))
      if (isWithin) for (const row of [...rows.values()].flat()) repeats.get(sheet)!.push(row)
      else disputed.add(sheet).add(fullest)
    }
  }
  const differing = sheets.filter((sheet) => disputed.has(sheet))
  const numbers = new Map([...repeats].map(([sheet, rows]) => [sheet, new Set(rows)]))
  return {
    differing: differing.length > 0 && !(await runsOn(sheets)) ? differing : undefined,
    repeated: sheets.filter((sheet) => repeats.get(sheet)!.length === sizes.get(sheet)),
    repeatedRows: [...repeats.values()].flat().length,
    repeatsIn: (sheet) => (row) => numbers.get(sheet)!.has(row),
  }
}

/** Whether a history was cut into sheets in the middle of a day: each sheet's times all come before the next one's. */
async function runsOn(sheets: readonly MappedSheet[]): Promise<boolean> {
  const spans: (readonly [string, string])[] = []
  for (const { layout } of sheets) {
    const columns = TIME_FIELDS.flatMap((field) => layout.found.get(field) ?? [])
    if (layout.name !== 'history' || columns.length === 0) return false
    let [first, last] = ['\uffff', '']
    await layout.table.sheet.scan((values, row) => {
      const time = columns.map(({ index }) => tidy(values[index] ?? '')).join(' ')
      if (row < layout.table.firstRow || !/^\d{4}-\d\d-\d\d.\d\d/.test(time)) return
      if (time < first) first = time
      if (time > last) last = time
    })
    spans.push([first, last])
  }
  spans.sort(([a], [b]) => (a < b ? -1 : 1))
  return spans.every(([first, last], at) => first < last && (at === 0 || first >= spans[at - 1][1]))
}
