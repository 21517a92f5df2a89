import type { Mapping } from '../../model/import-mapping'
import { listOf, msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { Column } from '../mapping/column'
import type { ProblemLog } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import type { DecimalMark, WrittenNumber } from '../values/numbers'

/** The first number in a column that reads two ways, and the mark that it was read with. */
interface Doubt {
  readonly text: string
  readonly number: WrittenNumber
  readonly row: number
  readonly isCount: boolean
  readonly mark: DecimalMark
}

/** Which decimal mark one file uses. A single 12,5 settles every 1,234 in its column, or failing that in the file. */
export class NumberConventions {
  private readonly proofs = new Map<Column, DecimalMark>()
  private readonly doubts = new Map<Column, Doubt>()
  /** The marks that a first reading came to. */
  private readonly settled = new Map<Column, DecimalMark>()
  private readonly separator?: string

  constructor(
    private readonly mapping: Mapping,
    sheet: Sheet,
  ) {
    this.separator = sheet.text?.separator
  }

  /** Notes what a number shows of the mark, if anything. */
  learn({ point, comma }: Pick<WrittenNumber, DecimalMark>, column: Column): void {
    if (Number.isNaN(point + comma) && !this.proofs.has(column))
      this.proofs.set(column, Number.isNaN(point) ? 'comma' : 'point')
  }

  valueOf(number: WrittenNumber, text: string, row: number, column: Column, isCount: boolean): number {
    const { point, comma } = number
    if (point === comma) return point
    this.learn(number, column)
    if (Number.isNaN(point + comma)) return Number.isNaN(point) ? comma : point
    let doubt = this.doubts.get(column)
    if (!doubt) {
      const found = { text, number, row, isCount }
      doubt = { ...found, mark: this.settled.get(column) ?? this.judge(column, found)?.mark ?? 'point' }
      this.doubts.set(column, doubt)
    }
    return number[doubt.mark]
  }

  /** After a whole reading: whether any numbers were read with the wrong mark. The next reading has the right ones. */
  settle(): boolean {
    const wrong = [...this.doubts].filter(([column, doubt]) => {
      this.settled.set(column, this.judge(column, doubt)?.mark ?? doubt.mark)
      return this.settled.get(column) !== doubt.mark
    })
    if (wrong.length > 0) this.doubts.clear()
    return wrong.length > 0
  }

  report(log: ProblemLog): void {
    for (const [column, doubt] of this.doubts) {
      const { text, number, row, mark } = doubt
      const verdict = this.judge(column, doubt)
      if (verdict?.isSure) continue
      const choices = (['point', 'comma'] as const).map((decimal) => ({
        label: msg('row.number-reading', { value: number[decimal], decimal }),
        answer: { decimal },
      }))
      const [written, point, comma] = [quoted(text), choices[0].label, choices[1].label]
      const finding = {
        text: verdict
          ? msg('row.number-read-as', { written, value: number[mark] })
          : msg('row.ambiguous-number', { written, point, comma }),
        option: 'decimal',
        example: listOf(['point', 'comma'], 'or'),
        choices,
      } as const
      log.note(verdict ? 'warning' : 'question', finding, { row, column: column.heading })
      // One answer serves every column.
      return
    }
  }

  private judge(
    column: Column,
    { text, isCount }: Omit<Doubt, 'mark'>,
  ): { mark: DecimalMark; isSure: boolean } | undefined {
    const own = this.mapping.decimal ?? this.proofs.get(column)
    if (own) return { mark: own, isSure: true }
    const [written, other] = /\d\.\d/.test(text) ? (['point', 'comma'] as const) : (['comma', 'point'] as const)
    const shown = new Set(this.proofs.values())
    // The clean form: commas between values, and points in them.
    const isClean = written === 'point' && (this.separator === ',' || this.separator === '\t') && !shown.has('comma')
    if (isClean) return { mark: 'point', isSure: true }
    if (shown.size === 1) return { mark: [...shown][0], isSure: written === 'comma' || shown.has('comma') }
    // Nobody counts 1.234 parcels.
    return isCount ? { mark: other, isSure: false } : undefined
  }
}
