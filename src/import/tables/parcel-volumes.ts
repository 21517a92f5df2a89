import { LENGTH_UNITS } from '../../model/import-mapping'
import { msg } from '../../model/message'
import type { SheetValue } from '../../model/sheet-text'
import type { Assignment } from '../mapping/assignment'
import type { SheetColumn } from '../mapping/column'
import { sideColumns, unitChoices, unitOfSides } from '../mapping/guess-dimensions'
import type { ProblemLog } from '../problem-log'
import { inMetres, parseSides, type LengthUnit } from '../values/lengths'
import type { RowReader } from './row-reader'

/** No locker takes a parcel with a longer side, in metres, or a smaller one than this, in m³. */
const [MAX_SIDE, MIN_VOLUME] = [3, 1e-6]
const MAX_REMEMBERED = 100_000

/** Works out the volume of a row's parcel from its sides. */
export class ParcelVolumes {
  private readonly sides: { column: SheetColumn; unit?: LengthUnit; products: Map<SheetValue, number> }[]
  private measured = 0
  private implausible = 0

  constructor(
    private readonly found: Assignment,
    private readonly reader: RowReader,
  ) {
    const columns = sideColumns(found)
    this.sides = columns.map((column) => ({
      column,
      unit: reader.mapping.length_unit ?? unitOfSides(column, columns),
      products: new Map(),
    }))
  }

  get areGiven(): boolean {
    return this.sides.length > 0
  }

  /** In m³. Undefined where a side is blank, 0 or at fault, so that the parcel's size or the usual volume serves. */
  read(): number | undefined {
    const { reader } = this
    let volumeM3 = 1
    for (const { column, unit, products } of this.sides) {
      const value = reader.value(column)
      if (value === undefined) return undefined
      const product = products.get(value) ?? this.productOf(value, unit)
      if (products.size < MAX_REMEMBERED) products.set(value, product)
      if (product === 0) return undefined
      volumeM3 *= product
      if (Number.isNaN(product)) return this.passOver(column)
    }
    if (volumeM3 < MIN_VOLUME) return this.passOver(this.sides[0].column)
    this.measured++
    return Math.round(volumeM3 * 1e9) / 1e9
  }

  /** Asks, if so many sides are no parcel's that their unit must be another. */
  report(log: ProblemLog): void {
    if (this.implausible <= this.measured) return
    const [{ column, unit }] = this.sides
    const choices = unitChoices(
      this.found,
      LENGTH_UNITS.filter((other) => other !== unit),
    )
    const finding = {
      text: msg('history-file.implausible-sides'),
      option: 'length_unit',
      example: LENGTH_UNITS.join('|'),
      choices,
    } as const
    log.note('question', finding, { column: column.heading })
  }

  private productOf(value: SheetValue, usual: LengthUnit | undefined): number {
    const sides = parseSides(value) ?? []
    if (sides.length * this.sides.length !== 3) return NaN
    const metres = sides.map(({ digits, unit = usual }) => (unit ? inMetres(digits, unit) : NaN))
    return metres.some((side) => side > MAX_SIDE) ? NaN : metres.reduce((product, side) => product * side)
  }

  private passOver(column: SheetColumn): undefined {
    const { reader } = this
    this.implausible++
    reader.report('warning', 'bad side', column, () =>
      msg('history-file.bad-side', { why: reader.askFor(msg('history-file.wanted-sides', { max: MAX_SIDE }), column) }),
    )
    return undefined
  }
}
