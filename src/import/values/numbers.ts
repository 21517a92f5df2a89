import type { Measure } from '../../model/table-fields'

export type DecimalMark = 'point' | 'comma'

/** A number under each decimal mark: NaN where that mark makes no sense of it. They differ only for values such as 1,234. */
export interface WrittenNumber extends Readonly<Record<DecimalMark, number>> {
  /** What stood before or after it, such as `€` or `km`. */
  readonly unit: string
}

const WITH_UNIT = /^([+-]?)\s?(\p{Sc}|[A-Z]{1,3}\$|[A-Z]{3}(?= )|)\s?([+-]?)([\d.,][\d.,' ]*(?:e[+-]?\d+)?) ?(.*)$/iu
/** Groups of three, or India's groups of two before the last. */
const FORMS: Record<DecimalMark, RegExp> = {
  point: /^(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i,
}
const MAX_LENGTH = 80

export function parseWrittenNumber(written: string): WrittenNumber | undefined {
  if (written.length > MAX_LENGTH) return undefined
  const text = written.normalize('NFKC').replace(/[−–]/g, '-').replace(/’/g, "'")
  const [, sign, before, laterSign, rest, after] = WITH_UNIT.exec(text) ?? []
  if (rest === undefined || (sign && laterSign) || (before && after) || !/^[.,]?\d/.test(rest)) return undefined
  if (after && !/^[\p{L}\p{Sc}%°][\p{L}\p{Sc}/. ]*[23]?$/u.test(after)) return undefined
  const digits = rest.trimEnd()
  const under = (mark: DecimalMark, marks: RegExp): number => {
    const number = Number(sign + laterSign + digits.replace(marks, '').replace(',', '.')) + 0
    return FORMS[mark].test(digits) && Number.isFinite(number) ? number : NaN
  }
  const [point, comma] = [under('point', /[,' ]/g), under('comma', /[.' ]/g)]
  if (!Number.isFinite(point) && !Number.isFinite(comma)) return undefined
  return { point, comma, unit: (before || after).toLowerCase() }
}

/** How many of each unit make one of ours. */
const UNITS: Partial<Record<Measure, Record<string, number>>> = {
  km: { km: 1, m: 1000, metres: 1000, meters: 1000, mi: 1 / 1.609344, miles: 1 / 1.609344 },
  km2: { km2: 1, sqkm: 1, ha: 100, m2: 1e6, sqm: 1e6, mi2: 1 / 2.589988110336 },
  m3: { m3: 1, cbm: 1, dm3: 1e3, l: 1e3, litres: 1e3, liters: 1e3, liter: 1e3, cm3: 1e6, ft3: 1 / 0.028316846592 },
  factor: { x: 1 },
}
const COUNTED =
  /^(?:pcs?|pieces?|units?|items?|parcels?|packages?|modules?|stops?|staff|people|stk|stück|x|[个件個개])\.?$/
const CURRENCY = /^(?:[a-z]{0,3}\p{Sc}|kr\.?|zł|kč|ft|rmb|euros?|dollars?|[元円원])$/u

function isCurrency(unit: string): boolean {
  return CURRENCY.test(unit) || Intl.supportedValuesOf('currency').includes(unit.toUpperCase())
}

/** How many of `unit` make one of the measure's own. Undefined if it is no unit of that measure. */
export function unitsPerOwn(measure: Measure, unit: string): number | undefined {
  if (unit === '') return 1
  if (measure === 'money') return isCurrency(unit.replace(/ ?(?:\/|per )(?:week|wk|module).*/, '')) ? 1 : undefined
  if (measure === 'count') return COUNTED.test(unit) ? 1 : undefined
  if (measure === 'factor' && unit === '%') return 100
  const units = UNITS[measure]
  return units && Object.hasOwn(units, unit) ? units[unit] : undefined
}

/** Every unit's name that is a word, for reading headings. */
export const UNIT_WORDS = Object.values(UNITS).flatMap((units) => Object.keys(units).filter((unit) => unit !== 'x'))
