import { HistoryBuilder } from '../../demand/history/history-builder'
import type { HistoryBlock } from '../../model/history-blocks'
import type { Direction, WordSeen } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { SheetColumn } from '../mapping/column'
import { givenDirections } from '../mapping/directions'
import { measureOf, type MeasureName } from '../mapping/guess-counts'
import { timeColumns } from '../mapping/guess-times'
import { unitsPerOwn } from '../values/numbers'
import { HistoryPass } from './history-pass'
import { Glossary } from './history-words'

const AMOUNTS = { parcels: 'parcels', pickups: 'pickups', deliveries: 'deliveries', volume_m3: 'volumeM3' } as const
type Amount = (typeof AMOUNTS)[keyof typeof AMOUNTS]

const BY_DIRECTION = {
  delivery: 'deliveries',
  pickup: 'pickups',
  refused: 'refused',
  left: 'skip',
  skip: 'skip',
} as const
const MAX_WORDS_ASKED = 12

/** Counts with a row for each hub, time and measure. */
export class MeasureHistory extends HistoryPass {
  private readonly when = timeColumns(this.layout.found, 'hour')
  private readonly given = givenDirections(this.reader.mapping)
  private readonly perUnit = new Map<string, number>()
  private readonly measures = new Glossary<MeasureName | 'skip'>((word) => {
    const given = this.given(word)
    if (given) return BY_DIRECTION[given]
    const { name, unit = '' } = measureOf(word) ?? {}
    if (name === 'volume_m3') this.perUnit.set(word, unitsPerOwn('m3', unit) ?? 1)
    return name
  })

  protected override newBuilder(): HistoryBuilder {
    return new HistoryBuilder(this.layout.table.sheet.file, 'counts', Object.values(AMOUNTS))
  }

  readRow(): void {
    const { reader, columns } = this
    const time = this.arrival(this.when)
    if (time === undefined) return
    const hub = this.hub(columns.hub_id as SheetColumn)
    if (hub === undefined) return
    const word = reader.written(columns.measure as SheetColumn)
    const measure = this.measures.meaningOf(word, reader.row)
    this.checkWordCount(this.measures)
    if (measure === undefined || measure === 'skip') return void reader.rowsSkipped++
    const value = this.amount(columns.parcels, measure === 'volume_m3' ? 'm3' : 'count') ?? NaN
    if (measure === 'refused') return this.refuse(hub, { time, parcels: value })
    const record = { time, parcels: 0, pickups: 0, deliveries: 0, volumeM3: 0 }
    record[AMOUNTS[measure]] = value / (this.perUnit.get(word) ?? 1)
    this.add(hub, record)
  }

  protected override arrivals(): [string | undefined, HistoryBlock[]][] {
    for (const [word, { firstRow }] of this.measures.where((_, meaning) => !meaning).slice(0, MAX_WORDS_ASKED)) {
      const choices = (['skip', 'delivery', 'pickup', 'refused'] as const).map((direction) => ({
        label: msg(`mapping.directions.${direction}`),
        answer: { directions: { [word]: direction } },
      }))
      const text = msg('history-file.unknown-measure', { word: quoted(word) })
      const example = msg('mapping.example-directions', { word: quoted(word) })
      const place = { row: firstRow, column: this.columns.measure?.heading }
      this.reader.log.note('question', { text, option: 'directions', example, choices }, place)
    }
    const seen = new Set([...this.measures.entries.values()].map(({ meaning }) => meaning as string))
    const amounts = Object.entries(AMOUNTS).flatMap(([name, amount]) => (seen.has(name) ? [amount] : []))
    return super.arrivals().map(([source, blocks]) => [source, mergeMeasures(blocks, amounts)])
  }

  override get wordsSeen(): WordSeen[] {
    const directions = Object.entries(BY_DIRECTION).filter(([direction]) => direction !== 'left')
    return this.measures
      .where((_, meaning) => meaning !== 'parcels' && meaning !== 'volume_m3')
      .map(([word, { rows, meaning }]) => ({
        word,
        rows,
        meaning: (directions.find(([, name]) => name === meaning)?.[0] as Direction | undefined) ?? null,
      }))
  }
}

/** One record for each hub and time, as a table with a column for each measure would give. */
function mergeMeasures(blocks: readonly HistoryBlock[], amounts: readonly Amount[]): HistoryBlock[] {
  if (blocks.length === 0) return []
  const builder = new HistoryBuilder(blocks[0].source, 'counts', amounts)
  for (const block of blocks) {
    block.hubs.forEach((id, hub) => {
      for (let at = block.hubStarts[hub]; at < block.hubStarts[hub + 1];) {
        const record = { time: block.time[at], parcels: 0, pickups: 0, deliveries: 0, volumeM3: 0 }
        for (; at < block.hubStarts[hub + 1] && block.time[at] === record.time; at++) {
          for (const amount of amounts) record[amount] += (block[amount] as Float64Array)[at]
        }
        // Parcels with no row for their volume take the usual one.
        builder.add(id, {
          ...record,
          volumeM3:
            record.volumeM3 || (record.parcels + record.pickups + record.deliveries > 0 ? NaN : record.volumeM3),
        })
      }
    })
  }
  return builder.finish()
}
