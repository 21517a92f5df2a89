import type { LENGTH_UNITS } from '../../model/import-mapping'
import { fold, type SheetValue } from '../../model/sheet-text'

export type LengthUnit = (typeof LENGTH_UNITS)[number]

export interface Side {
  /** With either decimal mark. */
  readonly digits: string
  readonly unit?: LengthUnit
}

const METRES: Record<LengthUnit, number> = { cm: 0.01, mm: 0.001, m: 1, in: 0.0254 }
const UNIT_NAMES: readonly [LengthUnit, RegExp][] = [
  ['mm', /(?:^| )(?:mm|millimet\w+|мм|毫米)(?: |$)/],
  ['cm', /(?:^| )(?:cm|[cz]entimet\w+|см|厘米)(?: |$)/],
  ['m', /(?:^| )(?:m|met(?:er|re)s?|м)$/],
  ['in', /(?:^| )(?:in|inch|inches|zoll)$/],
]
const SIDE = /^(?:[lwhbd] ?:? ?)?(\d+(?:[.,]\d+)?) ?(mm|cm|m|in|inch|inches|"|мм|см)?$/i

/** The unit that a heading such as "Length (cm)" or "heightMm" names. */
export function lengthUnitIn(text: string): LengthUnit | undefined {
  const words = fold(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
  return UNIT_NAMES.find(([, form]) => form.test(words))?.[0]
}

/** One length, or several as in "60 × 40 × 40 cm", where the last unit serves all. */
export function parseSides(value: SheetValue): Side[] | undefined {
  const sides: Side[] = []
  let unit: LengthUnit | undefined
  for (const part of String(value)
    .split(/[x×*х]/i, 4)
    .reverse()) {
    const [, digits, written] = SIDE.exec(part.trim()) ?? []
    if (digits === undefined) return undefined
    if (written) unit = written === '"' ? 'in' : lengthUnitIn(written.toLowerCase())
    sides.push({ digits, unit })
  }
  return sides
}

/** Nobody measures a parcel to a thousandth of a millimetre, so 1,200 mm has a thousands mark. */
export function inMetres(digits: string, unit: LengthUnit): number {
  const hasThousands = unit === 'mm' && /^[1-9][.,]\d{3}$/.test(digits)
  return Number(digits.replace(/[.,]/, hasThousands ? '' : '.')) * METRES[unit]
}
