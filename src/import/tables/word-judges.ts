/**
 * What a column of a few words may say of its rows: that some are totals of others, or marked as not counting, or
 * that they are parcels going in and out. The evidence is in how the words are spread; a heading only adds to it.
 */
import { group, sum } from 'd3-array'
import type { ImportProblem } from '../../model/import-mapping'
import { msg, someOf, type Message } from '../../model/message'
import { isNoValue, quoted } from '../../model/sheet-text'
import { isNumber, isWrittenTime, type SheetColumn } from '../mapping/column'
import { directionOf, givenDirections } from '../mapping/directions'
import { answerFor, usesIn } from '../mapping/further-columns'
import { senseOf } from '../mapping/headings'
import type { MappedSheet } from '../mapping/mapped-sheet'
import { isFlag, saysNo, saysYes } from '../mapping/refusals'
import { phraseTest, stepOf } from '../mapping/step-words'
import { isSubtotalLabel, isTotalLabel } from '../mapping/table'
import { rowAnswer, rowKey, type Judge, type Word } from './column-words'

type Choices = NonNullable<ImportProblem['choices']>

const MAX_LABELS = 30
const MAX_STEP_CODES = 8
/** Nearly every parcel that goes in comes out, so the two words are about as common. */
const MIN_OUTS_PER_IN = 0.8

const saysAll = phraseTest('all, overall, combined, alle, tous, toutes, todos, todas, tutti, tutte, wszyst*, все')
const saysValid = phraseTest(`activ*, aktiv*, actif, attiv*, ativ*, actief, aktywn*, enabled, disabled, live, in use,
  in service, operational, operating, online, offline, in betrieb, valid, invalid, gultig, test, dummy, duplicate*,
  deleted, removed, success*, exclude*, ignore*`)
/** What a parcel or a site is like, and who handles it. These only spare a question. */
const saysFeature =
  phraseTest(`fragile, sign*, cod, cash, card, pay*, paid, express, priority, service, product, insur*,
  oversize*, bulky, heavy, chilled, cool*, hazard*, danger*, international, weekend, holiday, sms, notif*, driver, courier,
  rider, fahrer, vehicle, van, shift, tour, route, sender, indoor*, outdoor*, covered, 24*, 24 7, wheelchair,
  access*, parking, staffed, solar, power*, camera, cctv, lit, public, printer`)

const wordsIn = (words: readonly Word[]): Message => someOf(words.map(({ text }) => quoted(text)))
const distinct = ({ values }: SheetColumn): number => new Set(values).size
const isWordFlag = (column: SheetColumn): boolean => isFlag(column) && !column.values.some(isNumber)

/** Gives the judges that each column of this table needs. */
export function judgesFor(sheet: MappedSheet): (column: SheetColumn) => Judge[] {
  const { name, shape, found, table } = sheet.layout
  const useOf = usesIn(sheet.mapping)
  const free = found.free.filter((column) => !column.mostly(isWrittenTime))
  const isHubs = name === 'hubs' && !found.has('closes')
  const hasCounts =
    shape !== 'stays' && shape !== 'steps' && (found.has('parcels') || shape === 'counts' || shape === 'wide')
  const labels = [...free, ...['size', 'source', 'direction'].map((field) => found.get(field))]
  // Several columns of yes and no are a list of features.
  const varying = free.filter(
    (column) =>
      isWordFlag(column) &&
      column.values.length > 0 &&
      (distinct(column) > 1 || column.values.length < table.sample.length),
  )
  const mayMark = (column: SheetColumn): boolean => {
    if (saysFeature(column.written) && !saysValid(column.written)) return false
    if (column.means('void') || saysValid(column.written) || stepOf(column.written) === 'cancelled') return true
    if (isHubs && column.sense.unknownWords === 0 && column.means('opens', 'closes', 'status')) return true
    if (shape === 'scans' && ['stored', 'delivered'].includes(stepOf(column.written) ?? '')) return true
    const isUnknown = column.sense.meanings.length === 0 && varying.length === 1 && varying[0] === column
    return isUnknown && (isHubs || (shape === 'scans' && !hasCounts))
  }
  return (column) => {
    if (useOf(column) || !(isHubs || name === 'history')) return []
    const isFree = free.includes(column)
    if (isFree && isFlag(column) && mayMark(column)) return [marks(column, sheet)]
    if (isHubs) return isFree && column.means('status') ? [closedHubs(column)] : []
    const isLabel = hasCounts && labels.includes(column) && distinct(column) <= MAX_LABELS && !column.mostly(isNumber)
    return [
      ...(isLabel ? [totals(column)] : []),
      ...((isFree || column === found.get('direction')) && mayBeSteps(column, sheet)
        ? [insAndOuts(column, sheet)]
        : []),
    ]
  }
}

function askAboutRows(column: SheetColumn, word: Word, text: Message, choices: Choices): ReturnType<Judge> {
  const example = msg('column-use.example-rows', { key: JSON.stringify(rowKey(column, word.text)) })
  const place = { row: word.firstRow, column: column.heading }
  return (log) => log.note('question', { text, option: 'rows', example, choices }, place)
}

function skipping(column: SheetColumn, skipped: readonly Word[], read: readonly Word[] = []): Choices[number] {
  const label =
    skipped.length > 0 ? msg('column-use.skip-rows', { words: wordsIn(skipped) }) : msg('column-use.read-all')
  return { label, answer: rowAnswer(column, skipped, read) }
}

/** Yes and no, under a heading that may say which rows count. */
function marks(column: SheetColumn, { layout: { shape, name } }: MappedSheet): Judge {
  const { meanings, unknownWords } = senseOf(column.written.replace(/^(?:is|was)[ _]?/i, ''))
  const isVoid = meanings.includes('void') || meanings.includes('closes') || stepOf(column.written) === 'cancelled'
  // A parcel that has a stay was there, whatever became of it.
  const isSure = shape === 'scans' && unknownWords === 0 && meanings.join() === 'void'
  return (words) => {
    const seen = words.filter(({ rows }) => rows > 0)
    const yes = seen.filter(({ text }) => saysYes(text))
    const no = seen.filter(({ text }) => saysNo(text) || isNoValue(text))
    if (isSure) for (const word of yes) word.use ??= 'skip'
    const sides = (isVoid ? [yes, no] : [no, yes]).filter((side) => side.length > 0)
    if (isSure || sides.length < 2 || words.some(({ isGiven }) => isGiven)) return undefined
    const choices = [
      skipping(column, sides[0], sides[1]),
      skipping(column, sides[1], sides[0]),
      skipping(column, [], seen),
    ]
    return askAboutRows(column, sides[0][0], msg('column-use.marks', { table: name }), choices)
  }
}

function closedHubs(column: SheetColumn): Judge {
  const saysClosed = (text: string): boolean =>
    senseOf(text).meanings.some((meaning) => meaning === 'void' || meaning === 'closes')
  return (words) => {
    const closed = words.filter(({ text, use, rows }) => !use && rows > 0 && saysClosed(text))
    if (closed.length === 0) return undefined
    const choices = [skipping(column, closed), skipping(column, [], closed)]
    return askAboutRows(column, closed[0], msg('row.closed-hubs', { words: wordsIn(closed) }), choices)
  }
}

/** Rows that are called a total, or whose counts add up to those of all the others. */
function totals(column: SheetColumn): Judge {
  const isCalledTotal = ({ text }: Word): boolean => isTotalLabel(text) || isSubtotalLabel(text) || saysAll(text)
  return (words) => {
    const seen = words.filter(({ rows }) => rows > 0)
    if (seen.length < 2 || seen.length > 2 * MAX_LABELS) return undefined
    const all = sum(seen, ({ parcels }) => parcels)
    const isSum = ({ parcels }: Word): boolean => parcels > 0 && Math.abs(2 * parcels - all) < 1e-9 * all
    const open = seen.filter(({ use }) => !use)
    const called = open.filter(isCalledTotal)
    const parts = seen.filter((word) => !called.includes(word))
    const inParts = sum(parts, ({ parcels }) => parcels)
    if (called.some(({ parcels }) => inParts > 0 && Math.abs(parcels - inParts) < 1e-9 * all)) {
      for (const word of called) word.use = 'skip'
      return undefined
    }
    const total = called[0] ?? open.find((word) => seen.length > 2 && word.rows >= 3 && all >= 100 && isSum(word))
    if (!total || parts.length === 0) return undefined
    const [own, others] = [called.length > 0 ? called : [total], parts.filter((word) => word !== total)]
    const choices = [skipping(column, own), skipping(column, others, own), skipping(column, [], own)]
    return askAboutRows(column, total, msg('column-use.totals', { words: wordsIn(own) }), choices)
  }
}

/** Beside scans whose time is not said to be the arrival's: a few words that vary at one hub. */
function mayBeSteps(
  column: SheetColumn,
  { layout: { shape, found, table }, mapping, isRecognised }: MappedSheet,
): boolean {
  const [dated, hub] = [found.get('date') ?? found.get('time'), found.get('hub_id')]
  if (shape !== 'scans' || !hub || (mapping.shape && !isRecognised)) return false
  if (dated?.means('arrived', 'delivery', 'created', 'received') || saysFeature(column.written)) return false
  const mayHead = ['status', 'other', 'scan', 'type', 'direction', 'id', 'name', 'description', 'parcel']
  if (column.means('other') && !column.means('status')) return false
  if (column.sense.meanings.some((meaning) => !mayHead.includes(meaning))) return false
  if (column.values.length === 0 || distinct(column) > MAX_STEP_CODES || isWordFlag(column)) return false
  const byHub = group(table.sample, ({ values }) => values[hub.index])
  const isMixed = (rows: typeof table.sample): boolean =>
    new Set(rows.map(({ values }) => values[column.index])).size > 1
  return distinct(column) === 1 || [...byHub.values()].some(isMixed)
}

function insAndOuts(column: SheetColumn, { mapping }: MappedSheet): Judge {
  const given = givenDirections(mapping)
  const isKnown = ({ text }: Word): boolean => Boolean(given(text) ?? directionOf(text))
  return (words) => {
    const seen = words.filter(({ rows, text }) => rows > 0 && !isNoValue(text)).sort((a, b) => b.rows - a.rows)
    const [first, second] = seen
    if (!second || second.rows < 2 || seen.length > 2 * MAX_STEP_CODES) return undefined
    if ([first, second].every((word) => isKnown(word) || stepOf(word.text))) return undefined
    if (second.rows < (column.means('scan') ? 0.3 : MIN_OUTS_PER_IN) * first.rows) return undefined
    const asSteps = { shape: 'steps', map: { step: column.heading } } as const
    const choices = [
      { label: msg('history-file.as-steps'), answer: asSteps },
      { label: msg('mapping.row-is-parcel'), answer: answerFor([column], 'ignore') },
    ]
    const text = msg('column-use.ins-and-outs', { words: wordsIn([first, second]) })
    return (log) =>
      log.note('question', { text, option: 'shape', example: 'steps|scans', choices }, { column: column.heading })
  }
}
