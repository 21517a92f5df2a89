/** Decides which of a file's sheets make its table: one for each month, hub or carrier, but no summary and no copy. */
import { greatest } from 'd3-array'
import { ALL_SHEETS } from '../../model/case-format'
import { msg, someOf, type Message } from '../../model/message'
import { fold, quoted } from '../../model/sheet-text'
import type { Sheet } from '../sheets/sheet'
import { monthNamed } from '../values/calendar-names'
import { isWrittenTime } from './column'
import { guessTable, tableNamed } from './guess'
import { senseOf } from './headings'
import { askAboutHidden } from './hidden'
import { joinSheets, SHEET_HEADINGS } from './joined-sheets'
import type { MappedSheet, MappingOptions } from './map-sheet'
import { findOverlap } from './sheet-overlap'

interface Gathered {
  readonly read: MappedSheet
  /** Sheets that could be read as the same table, and are not. */
  readonly others: readonly Sheet[]
  /** Whether leaving those out is likely to leave the table short. */
  readonly isInDoubt: boolean
}

/** Of a folded name. */
const SUMMARY =
  /\b(?:summary|overview|pivot\w*|dashboard|ytd|all|(?:ue?|jahresue?)bersicht|zusammenfassung|alle|synthese|recap\w*|resume[n]?|resumo|riepilogo|overzicht|podsumowanie|сводка|свод)\b|汇总|集計|요약/
const COPY = /\(\d+\)|\b(?:copy|backup|bak|kopie|kopia|copie|copia|копия)\b|副本|コピー|복사/i
const NOT_ACTUAL = /\b(?:forecast|budget|plan|planned|planung|geplant|prognose|prevision\w*|proposed|candidates?|example|template|test)\b/
const FORMER = /\b(?:old|former|previous|archived?|alt|ancien\w*|antigu\w*|removed)\b/
const UNNAMED = /^(?:sheet|tabelle|feuil\w*|hoja|foglio|planilha|folha|blad|arkusz|list|лист|page|part|data|export) ?\d*$/
const CHOICES_OFFERED = 8

const sheetOf = ({ asWritten }: MappedSheet): Sheet => asWritten.sheet
/** Without the folder and the ending of a file in an archive. */
const titleOf = (one: MappedSheet): string => (sheetOf(one).name ?? '').replace(/^.*\/|\.[a-z]{3,7}$/gi, '')
const namesOf = (some: readonly MappedSheet[]): Message => someOf(some.map((one) => quoted(sheetOf(one).name ?? '')))
const hasRows = ({ layout }: MappedSheet): boolean => layout.table.sample.length > 0
const isUsable = (one: MappedSheet): boolean => hasRows(one) && one.log.problems.every(({ severity }) => severity !== 'error')
const isSummary = (one: MappedSheet): boolean =>
  SUMMARY.test(fold(titleOf(one))) || (senseOf(titleOf(one)).meanings.includes('total') && !one.hubs.find(titleOf(one)))

/** Whether its name says that it holds something other than the table's present rows. */
function isAside(one: MappedSheet): boolean {
  const [title, { name }] = [titleOf(one), one.layout]
  const { meanings } = senseOf(title)
  if (one.network && one.hubs.find(title) !== undefined) return false
  if (NOT_ACTUAL.test(fold(title)) || meanings.includes('void') || (tableNamed(title) ?? name) !== name) return true
  if (name === 'history') return false
  return FORMER.test(fold(title)) || meanings.includes('closes') || (name === 'hubs' && meanings.includes('depot'))
}

function namesPeriod(title: string): boolean {
  const words = fold(title).split(/ |(?<=\p{L})(?=\d)/u)
  const isPeriod = (word: string): boolean =>
    /^(?:(?:19|20)\d\d|[qw]|wk|cw|\d+[月월])$/.test(word) || senseOf(word).meanings.includes('calendar') || monthNamed(word) !== undefined
  return isWrittenTime(title) || words.some(isPeriod)
}

/** A history whose rows name no hub, on a sheet that is named after one. */
function isOfOneHub(one: MappedSheet): boolean {
  const { name, shape, found, table } = one.layout
  const title = titleOf(one)
  const hubColumns = found.free.filter((column) => one.network && one.hubs.find(column.written) !== undefined)
  if (name !== 'history' || !hasRows(one) || found.has('hub_id') || hubColumns.length > 0) return false
  if (shape === 'wide' && table.columns.some((column) => column.sense.unknownWords > 0)) return false
  if (one.network && one.hubs.find(title) !== undefined) return true
  return !namesPeriod(title) && !UNNAMED.test(fold(title)) && !isSummary(one) && !tableNamed(title) && found.choices.size > 0
}

function rank(one: MappedSheet, { saved = [] }: MappingOptions): number {
  const { name, found } = one.layout
  const isSaved = one.isRecognised && saved.some(({ mapping }) => mapping.sheet === sheetOf(one).name)
  const isNamed = tableNamed(titleOf(one)) === name
  const marks = [hasRows(one), isUsable(one), isSaved, isNamed, !sheetOf(one).isHidden, !isAside(one), !isSummary(one)]
  return marks.reduce((sum: number, mark) => 2 * sum + Number(mark), 0) + (isUsable(one) ? 0 : found.choices.size / 100)
}

/** Whether each has the columns that the other's fields are read from. Their order, and any further ones, may differ. */
function isAlike(a: MappedSheet, b: MappedSheet): boolean {
  const covers = (one: MappedSheet, other: MappedSheet): boolean => {
    const headings = new Set(other.layout.table.columns.map(({ heading }) => fold(heading)))
    const { found, fields, shape } = one.layout
    const isNeeded = (field: string): boolean => shape !== undefined || fields.some(({ name, isRequired }) => name === field && isRequired)
    return [...found.choices].every(([field, { column }]) => headings.has(fold(column.heading)) || !isNeeded(field))
  }
  const isSameKind = a.layout.name === b.layout.name && (a.layout.shape === 'wide') === (b.layout.shape === 'wide')
  return hasRows(b) && isSameKind && b.layout.found.choices.size > 0 && covers(a, b) && covers(b, a)
}

/** `map` maps the sheet that is made of several. */
export async function gatherSheets(
  mapped: readonly MappedSheet[],
  options: MappingOptions,
  map: (sheet: Sheet) => Promise<MappedSheet>,
): Promise<Gathered> {
  const { sheet: wanted, hidden_rows: hiddenRows } = options.mapping ?? {}
  const ofHubs = mapped.filter((one) => isOfOneHub(one) && !isAside(one))
  const hasWhole = mapped.some((one) => isUsable(one) && one.layout.name === 'history' && !isSummary(one) && !ofHubs.includes(one))
  const isByHub = ofHubs.length > 1 && !hasWhole
  const best = greatest(isByHub ? ofHubs : mapped, (one) => rank(one, options))!
  const isHistory = best.layout.name === 'history'
  const standsAlone = best.asWritten.headerRow === 0 || (!isUsable(best) && !isByHub) || best.layout.name === 'scenarios' || best.layout.name === 'distances'
  const alike = mapped.filter((one) => one === best || (!standsAlone && isAlike(best, one) && !isAside(one) && (!isByHub || ofHubs.includes(one))))
  const isOutOfSight = (one: MappedSheet): boolean => one !== best && sheetOf(one).isHidden === true && hiddenRows !== 'read'
  const group = alike.filter((one) => !isOutOfSight(one) && (one === best || !isSummary(one)))
  // Only an answer makes sources of sheets, and that is remembered by the column that it adds.
  const wasBySource = options.saved?.some(({ headings }) => headings.includes(fold(SHEET_HEADINGS.source))) ?? false
  const overlap = group.length > 1 && !isByHub ? await findOverlap(group) : undefined
  const isUnexplainedCopy = (one: MappedSheet): boolean => isHistory && !COPY.test(titleOf(one)) && !namesPeriod(titleOf(one))
  const isContested = overlap !== undefined && (overlap.differing !== undefined || overlap.repeated.some(isUnexplainedCopy))
  const isByDirection = isHistory && group.every((one) => /^(?:pickup|delivery)$/.test(senseOf(titleOf(one)).meanings.join()))
  const addsUp = isContested && isHistory && (isByDirection || wanted === ALL_SHEETS || wasBySource)
  const added = isByHub ? 'hub_id' : isByDirection ? 'direction' : addsUp ? 'source' : undefined
  const parts = group.map((one) => ({ table: one.asWritten, title: titleOf(one), isRepeat: addsUp ? undefined : overlap?.repeatsIn(one) }))
  const hubsDown = best.layout.shape === 'wide' && !addsUp ? best.layout.found.get('hub_id')?.heading : undefined
  const read = group.length > 1 ? await map(joinSheets(parts, added, hubsDown)) : best

  if (group.length > 1) {
    // These are placed already.
 read.log.placeOf = undefined
    for (const one of group) for (const { finding, severity, place } of one.structure) read.log.note(severity, finding, { ...place, sheet: sheetOf(one).name })
    if (isContested && !addsUp && (isHistory || wanted !== ALL_SHEETS)) {
      const sheets = overlap.differing ?? group
      const single = sheets.slice(0, CHOICES_OFFERED).map((one) => ({
        label: msg('structure.read-only', { sheet: quoted(sheetOf(one).name ?? '') }),
        answer: { sheet: sheetOf(one).name },
      }))
      const choices = [...(isHistory ? [{ label: msg('structure.add-up'), answer: { sheet: ALL_SHEETS } }] : []), ...single]
      const text = msg('structure.sheets-overlap', { sheets: namesOf(sheets), isHistory })
      read.log.note('question', { text, option: 'sheet', example: msg('structure.example-sheet', { isHistory }), choices })
    } else {
      const text = msg('structure.sheets-joined', { sheets: namesOf(group), by: added ?? 'none', repeats: addsUp ? 0 : (overlap?.repeatedRows ?? 0) })
      read.log.note('warning', { text, option: 'sheet', example: msg('mapping.example-name') })
    }
  }
  const hidden = alike.filter((one) => isOutOfSight(one) && !isSummary(one) && !COPY.test(titleOf(one)))
  if (hidden.length > 0 && hiddenRows === undefined && isHistory) {
    read.log.note('question', askAboutHidden(msg('structure.hidden-sheets', { sheets: namesOf(hidden), count: hidden.length })))
  }
  const others = mapped.filter(
    (one) => !group.includes(one) && isUsable(one) && one.layout.name === best.layout.name && !(isHistory && hidden.includes(one)),
  )
  const isMoreHistory = (one: MappedSheet): boolean =>
    namesPeriod(titleOf(one)) && !isSummary(one) && !isAside(one) && !sheetOf(one).isHidden && guessTable(one.layout.table) === 'history'
  return { read, others: others.map(sheetOf), isInDoubt: isHistory && wanted === undefined && others.some(isMoreHistory) }
}
