/** What one place in a sheet holds. A workbook's dates arrive as ISO text, and a blank is the empty string. */
export type SheetValue = string | number

const PLAIN = /^[!-&(-<>-~](?:[ -~]*[!-~])?$/
// oxlint-disable-next-line no-control-regex -- these are what it removes
const INVISIBLE = /\u001b\[[\d;]*m|[\0-\b\u000e-\u001f\u007f\u200b\u2060\ufeff]/g
const NO_VALUE = /^(?:null|\(null\)|<na>|n\/a|n\.a\.|na|nan|nat|none|nil|undefined|\\n|#n\/a|#nv|[-–—?]+)$/i
/** What a spreadsheet would take for the start of a formula, in full-width form too, and after any spaces. */
export const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/

/** A value as text, without stray spaces and control characters, and with accents in their usual form. */
export function tidy(value: SheetValue): string {
  if (typeof value === 'number') return String(value)
  if (value === '' || PLAIN.test(value)) return value
  const text = value
    .replace(INVISIBLE, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\r\n?/g, '\n')
    .trim()
    .normalize('NFC')
  // ="007" is how exports keep Excel from dropping the zeros.
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text
}

/** Blank, or one of the words that databases and spreadsheets write for a blank. */
export function isNoValue(text: string): boolean {
  return text === '' || (text.length <= 9 && NO_VALUE.test(text))
}

function needsProtection(text: string, againstFormulas: boolean): boolean {
  const bare = text.replace(/^'+/, '')
  if (bare === '') return false
  return isNoValue(bare) || (FORMULA.test(bare) && (againstFormulas || bare !== text || bare.startsWith('="')))
}

/** Puts an apostrophe before text that would be run as a formula, or read back as a blank. */
export function protect(text: string, againstFormulas = true): string {
  return needsProtection(text, againstFormulas) ? `'${text}` : text
}

/** Undoes `protect`. */
export function unprotect(text: string): string {
  return text.startsWith("'") && needsProtection(text, true) ? text.slice(1) : text
}

/** Letters that Unicode does not split into a plain one and an accent. */
const PLAIN_LETTERS: Record<string, string> = { ß: 'ss', ł: 'l', ø: 'o', đ: 'd', ı: 'i', æ: 'ae', œ: 'oe' }

/** Lower case, with no accents, and one space between words: for comparing what people typed. */
export function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(/[ßłøđıæœ]/g, (letter) => PLAIN_LETTERS[letter])
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

/** A value in quotes for a message, cut short if long. */
export function quoted(value: SheetValue): string {
  const text = tidy(value).replace(/\s+/g, ' ')
  return `"${text.length > 60 ? `${text.slice(0, 57)}…` : text}"`
}
