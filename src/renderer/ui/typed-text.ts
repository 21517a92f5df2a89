/** Reading numbers and searches as the planner types them. */

/**
 * Undefined for a blank, and NaN for what is not a number. "1,5" has a decimal comma and "1,500.5" has thousands.
 * "1,500" could be either, so it is refused rather than misread.
 */
export function parseNumber(text: string): number | undefined {
  const typed = text.replace(/\s/g, '').replace('−', '-')
  if (typed === '') return undefined
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(typed)) return NaN
  const isGrouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(typed)
  const plain = isGrouped ? typed.replaceAll(',', '') : typed.replace(',', '.')
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN
}

const fold = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

/** Whether every word of a search is somewhere in these texts, whatever its case and accents. */
export function matchesSearch(search: string, ...texts: readonly (string | undefined)[]): boolean {
  if (search === '') return true
  const whole = fold(texts.join(' '))
  return fold(search)
    .split(/\s+/)
    .every((word) => whole.includes(word))
}
