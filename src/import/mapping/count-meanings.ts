/** Counts whose heading or values show that they are not plain numbers of parcels arriving. */
import type { FileShape, Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { ProblemLog } from '../problem-log'
import type { Assignment } from './assignment'
import type { SheetColumn } from './column'

const SCALES: readonly [RegExp, number][] = [
  [/thousands|tausend|\btsd\b|milliers|migliaia|\btys\b|тыс|['’]000|\b1?,?000s|[(×x] ?1[,.' ]?000\b|\(k\)/i, 1000],
  [/hundreds|hundert|centaines|\b100s|[(×x] ?100\b/i, 100],
  [/dozens|dutzend|douzaines/i, 12],
]
const OTHER_QUANTITY = /%|\b(?:percent\w*|share|kg|lbs?|tonnes|tons|weight|avg|forecast|per (?:hour|minute))\b/i

/** How many parcels each unit of a count stands for. */
export function scaleOf({ written, unit = '' }: SheetColumn): number {
  return SCALES.find(([form]) => form.test(`${written} (${unit})`))?.[1] ?? 1
}

export function checkCounts(found: Assignment, shape: FileShape, mapping: Mapping, log: ProblemLog): void {
  for (const field of ['parcels', 'pickups', 'deliveries']) {
    const { column, by } = found.choices.get(field) ?? {}
    if (!column) continue
    const { heading } = column
    const scale = scaleOf(column)
    if (scale > 1) log.note('warning', msg('column-use.scaled', { scale }), { column: heading })
    if (by === 'mapping') continue
    const asCount = { label: msg('mapping.counts-as', { field }), answer: { map: { [field]: heading } } }
    const words = [...new Set(column.values.map(String))]
    if (OTHER_QUANTITY.test(`${column.written} ${column.unit ?? ''}`.replaceAll('_', ' '))) {
      const example = msg('mapping.example-field', { field })
      const text = msg('column-use.other-quantity')
      log.note('question', { text, option: 'map', example, choices: [asCount] }, { column: heading })
    } else if (
      shape === 'scans' &&
      !mapping.shape &&
      words.length > 1 &&
      words.every((word) => /^[+-]?1$/.test(word))
    ) {
      const directions = Object.fromEntries(words.map((word) => [word, word === '-1' ? 'left' : 'delivery'] as const))
      const answer = { shape: 'steps', map: { step: heading, parcels: null }, directions } as const
      const choices = [{ label: msg('column-use.in-and-out'), answer }, asCount]
      const example = msg('column-use.example-signed', { heading: quoted(heading) })
      log.note('question', { text: msg('column-use.signed'), option: 'map', example, choices }, { column: heading })
    }
  }
}
