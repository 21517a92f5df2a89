import { blocksOfLog } from '../../demand/history/join-logs'
import { keyOfParcel, STEP, StepLog } from '../../demand/history/step-log'
import type { HistoryBlock } from '../../model/history-blocks'
import type { Direction, Mapping, WordSeen } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { SheetColumn } from '../mapping/column'
import type { SheetLayout } from '../mapping/guess'
import { timeColumns } from '../mapping/guess-times'
import { checkLog, withoutLeavings } from './check-log'
import { HistoryPass } from './history-pass'
import { Glossary, isCutShort, type HistoryWords } from './history-words'
import type { RepeatedRows } from './repeated-rows'
import type { RowReader } from './row-reader'
import { askAboutStep, stepMeanings, type StepMeaning } from './step-meanings'

const MAX_WORDS_ASKED = 12
/** A row of a log with no numbers may stand for several parcels, each of which becomes a step. */
const MAX_PARCELS_IN_ROW = 10_000

/** A log with a row for each step of a parcel's way, which is kept as stays. */
export class StepHistory extends HistoryPass {
  /** Set by `finish` if the rows turn out to be deliveries and pickups. */
  asStops?: Mapping
  private readonly when = timeColumns(this.layout.found, 'time')
  private readonly logs = new Map<string | undefined, StepLog>()
  private readonly steps: Glossary<StepMeaning>

  /** `knownWords` are the log's words for steps, as far as they are known before this pass. */
  constructor(
    layout: SheetLayout,
    reader: RowReader,
    words: HistoryWords,
    repeats: RepeatedRows,
    knownWords?: readonly string[],
  ) {
    super(layout, reader, words, repeats)
    this.steps = new Glossary(this.meanings(knownWords ?? [...new Set(this.columns.step?.values.map(String))]))
  }

  private meanings(words: readonly string[]): (word: string) => StepMeaning | undefined {
    // With no column of steps, each row is a sighting of a parcel, and the first is its arrival.
    if (!this.columns.step) return () => 'delivery'
    const meaningOf = stepMeanings(words, this.columns.parcel_id !== undefined, this.reader.mapping)
    return (word) => (word === '' ? 'skip' : meaningOf(word))
  }

  /** All the log's words, if those further down change what an earlier one means. */
  get wordsToReadAgainWith(): string[] | undefined {
    const words = [...this.steps.entries.keys()]
    const meaningOf = this.meanings(words)
    return this.steps.where((word, meaning) => meaningOf(word) !== meaning).length > 0 ? words : undefined
  }

  readRow(): void {
    const { reader, columns, words } = this
    const word = reader.text(columns.step) ?? ''
    if (columns.step && word === '') return reader.reject('no step', columns.step, () => msg('history-file.no-step'))
    if (!this.steps.entries.get(word)?.meaning && reader.skipIfNotData()) return
    const meaning = this.steps.meaningOf(word, reader.row)
    this.checkWordCount(this.steps)
    if (meaning === undefined || meaning === 'skip') return void reader.rowsSkipped++
    const time = this.arrival(this.when)
    if (time === undefined) return
    const number = reader.text(columns.parcel_id)
    if (number && isCutShort(number)) return this.rejectNumber(number)
    const isLeaving = meaning === 'left' || meaning === 'expired'
    const hubColumn = columns.hub_id as SheetColumn
    // A parcel's number says where it left from, and a return is often logged at the depot.
    const hub = isLeaving && number ? words.knownHub(reader.written(hubColumn)) : this.hub(hubColumn)
    if (hub === undefined) return
    const given = this.amount(columns.parcels, 'count')
    const parcels = given === undefined || Number.isNaN(given) ? 1 : given
    const [size = '', volumeM3 = NaN] = [this.size(), this.volume(parcels)]
    if (meaning === 'refused') return this.refuse(hub, { time, parcels, size, volumeM3 })
    if (parcels > MAX_PARCELS_IN_ROW || !Number.isInteger(parcels)) {
      const wanted = msg('history-file.wanted-parcels', { max: MAX_PARCELS_IN_ROW })
      return reader.reject('bad form', columns.parcels, () => reader.askFor(wanted, columns.parcels))
    }
    const kind = meaning === 'delivery' && this.direction() === 'pickup' ? STEP.pickup : STEP[meaning]
    if (this.repeats.isRepeat(hub, time, kind)) return
    const log = this.logOf(this.sources.current())
    for (let nth = 0; nth < parcels; nth++) {
      this.countRecord()
      const key = number ? keyOfParcel(nth === 0 ? number : `${number}\n${nth}`) : 0
      log.add({ time, kind, hub, key, size, volumeM3: volumeM3 / parcels, part: 0 })
    }
  }

  private logOf(source: string | undefined): StepLog {
    let log = this.logs.get(source)
    if (!log) this.logs.set(source, (log = new StepLog()))
    return log
  }

  private rejectNumber(number: string): void {
    this.reader.report('question', 'cut number', this.columns.parcel_id, () => ({
      text: msg('history-file.cut-numbers', { number: quoted(number) }),
      option: 'map',
      example: 'parcel_id=',
      choices: [{ label: msg('history-file.without-numbers'), answer: { map: { parcel_id: null } } }],
    }))
  }

  protected override arrivals(): [string | undefined, HistoryBlock[]][] {
    const { layout, reader } = this
    const unknown = this.steps.where((_, meaning) => meaning === undefined)
    for (const [word, { firstRow }] of unknown.slice(0, MAX_WORDS_ASKED)) {
      reader.log.note('question', askAboutStep(word), { row: firstRow, column: this.columns.step?.heading })
    }
    return [...this.logs].map(([source, log]) => {
      const blocks = blocksOfLog(layout.table.sheet.file, log.finish())
      if (!reader.log.isBlocked) this.asStops ??= checkLog(blocks, layout, this.wordsSeen, reader.mapping, reader.log)
      const scans = withoutLeavings(blocks, layout)
      if (scans) reader.log.note('warning', msg('history-file.log-of-arrivals'))
      return [source, scans ?? blocks]
    })
  }

  override get wordsSeen(): WordSeen[] {
    const shown = (meaning?: StepMeaning): Direction | null => (meaning === 'expired' ? 'left' : (meaning ?? null))
    return this.steps
      .where((word) => word !== '')
      .map(([word, { rows, meaning }]) => ({ word, rows, meaning: shown(meaning) }))
  }
}
