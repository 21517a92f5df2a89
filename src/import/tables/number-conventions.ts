import type { Mapping } from '../../model/import-mapping'
import { listOf, msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import type { SheetColumn } from '../mapping/column'
import type { ProblemLog } from '../problem-log'
import type { Sheet } from '../sheets/sheet'
import type { DecimalMark, WrittenNumber } from '../values/numbers'

/** The first number in a column that reads two ways, and the mark that it was read with. */
interface Ambiguity {
  readonly text: string
  readonly number: WrittenNumber
  readonly row: number
  readonly isCount: boolean
  readonly mark: DecimalMark
}

/** Which decimal mark one file uses. A single 12,5 settles every 1,234 in its column, or failing that in the file. */
export class NumberConventions {
  private readonly provenMarks = new Map<SheetColumn, DecimalMark>()
  private readonly ambiguities = new Map<SheetColumn, Ambiguity>()
  /** The marks that the first pass decided on. */
  private readonly settled = new Map<SheetColumn, DecimalMark>()
  private readonly separator?: string

  constructor(
    private readonly mapping: Mapping,
    sheet: Sheet,
  ) {
    this.separator = sheet.text?.separator
  }

  /** Notes what a number shows of the mark, if anything. */
  learn({ point, comma }: Pick<WrittenNumber, DecimalMark>, column: SheetColumn): void {
    if (Number.isNaN(point + comma) && !this.provenMarks.has(column))
      this.provenMarks.set(column, Number.isNaN(point) ? 'comma' : 'point')
  }

  valueOf(number: WrittenNumber, text: string, row: number, column: SheetColumn, isCount: boolean): number {
    const { point, comma } = number
    if (point === comma) return point
    this.learn(number, column)
    if (Number.isNaN(point + comma)) return Number.isNaN(point) ? comma : point
    let ambiguity = this.ambiguities.get(column)
    if (!ambiguity) {
      const found = { text, number, row, isCount }
      ambiguity = { ...found, mark: this.settled.get(column) ?? this.likeliestMark(column, found)?.mark ?? 'point' }
      this.ambiguities.set(column, ambiguity)
    }
    return number[ambiguity.mark]
  }

  /**
   * Called after a whole pass. Returns whether any numbers were read with the wrong mark, so that another pass is
   * needed.
   */
  settle(): boolean {
    const wrong = [...this.ambiguities].filter(([column, ambiguity]) => {
      this.settled.set(column, this.likeliestMark(column, ambiguity)?.mark ?? ambiguity.mark)
      return this.settled.get(column) !== ambiguity.mark
    })
    if (wrong.length > 0) this.ambiguities.clear()
    return wrong.length > 0
  }

  report(log: ProblemLog): void {
    for (const [column, ambiguity] of this.ambiguities) {
      const { text, number, row, mark } = ambiguity
      const likeliest = this.likeliestMark(column, ambiguity)
      if (likeliest?.isSure) continue
      const choices = (['point', 'comma'] as const).map((decimal) => ({
        label: msg('row.number-reading', { value: number[decimal], decimal }),
        answer: { decimal },
      }))
      const [written, point, comma] = [quoted(text), choices[0].label, choices[1].label]
      const finding = {
        text: likeliest
          ? msg('row.number-read-as', { written, value: number[mark] })
          : msg('row.ambiguous-number', { written, point, comma }),
        option: 'decimal',
        example: listOf(['point', 'comma'], 'or'),
        choices,
      } as const
      log.note(likeliest ? 'warning' : 'question', finding, { row, column: column.heading })
      // One answer serves every column.
      return
    }
  }

  private likeliestMark(
    column: SheetColumn,
    { text, isCount }: Omit<Ambiguity, 'mark'>,
  ): { mark: DecimalMark; isSure: boolean } | undefined {
    const own = this.mapping.decimal ?? this.provenMarks.get(column)
    if (own) return { mark: own, isSure: true }
    const [written, other] = /\d\.\d/.test(text) ? (['point', 'comma'] as const) : (['comma', 'point'] as const)
    const shown = new Set(this.provenMarks.values())
    // The clean form: commas between values, and points in them.
    const isClean = written === 'point' && (this.separator === ',' || this.separator === '\t') && !shown.has('comma')
    if (isClean) return { mark: 'point', isSure: true }
    if (shown.size === 1) return { mark: [...shown][0], isSure: written === 'comma' || shown.has('comma') }
    // Nobody counts 1.234 parcels.
    return isCount ? { mark: other, isSure: false } : undefined
  }
}
