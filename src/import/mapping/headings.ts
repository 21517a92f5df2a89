/** Reads a heading as a set of meanings, so that "Nom du site", "Standortname" and "siteName" are all alike. */
import { fold } from '../../model/sheet-text'
import { UNIT_WORDS } from '../values/numbers'
import { VOCABULARY, type Meaning } from './vocabulary'

export interface ParsedHeading {
  /** In the order that they were written. */
  readonly meanings: readonly Meaning[]
  readonly unknownWords: number
  readonly unit?: string
}

const MEANINGS = new Map(
  Object.entries(VOCABULARY).flatMap(([meaning, words]) =>
    words.split(/\s+/).map((word) => [fold(word), meaning as Meaning] as const),
  ),
)
/** These rule a heading out as `other` does, but are worth telling apart. */
const KINDS_OF_OTHER: readonly Meaning[] = ['status', 'tracking']
/** Words that mean something else together than apart. */
const PHRASES: readonly [RegExp, string][] = [
  [/\b(pick|picked) up\b/, '$1'],
  [/\b(?:check(?:ed)?|time|date|scan) in$|^(?:check(?:ed)? )?in(?= time| date| at|$)/, 'arrived'],
  [/\bday of (?:the )?week\b/, 'weekday'],
  [/\bhour of (?:the )?day\b/, 'hour'],
  [/\btime of day\b/, 'time'],
  [/\bnombre d(?:e\b|\b)(?= (?:colis|modules|livraisons|enlevements))/, 'count'],
  [/\bdate (?:de |du )?depot\b/, 'date arrived'],
  [/\b(?:fecha|data) (?:de |di )?deposito\b/, 'date arrived'],
  [/^((?:lat|lon)\w*(?: deg\w*)?) (?:[nsew]|north|south|east|west|n s|e w)$/, '$1'],
  [/\bpost code\b/, 'postcode'],
  [/\brow labels\b/, 'name'],
]
const IDEOGRAPHIC = /[\p{Script=Han}\p{Script=Katakana}\p{Script=Hangul}]/u
const MAX_HEADING_LENGTH = 100

export function senseOf(heading: string): ParsedHeading {
  if (heading.length > MAX_HEADING_LENGTH) return { meanings: [], unknownWords: 1 }
  const spaced = fold(heading.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
  const words = PHRASES.reduce((text, [phrase, word]) => text.replace(phrase, word), spaced).split(' ')
  const unit = UNIT_WORDS.find((name) => name === words.at(-1))
  const parts = (unit ? words.slice(0, -1) : words).filter(Boolean).flatMap(meaningsOf)
  const meanings = parts.filter((part): part is Meaning => part !== undefined && part !== 'filler')
  if (meanings.some((meaning) => KINDS_OF_OTHER.includes(meaning))) meanings.push('other')
  return { meanings: [...new Set(meanings)], unknownWords: parts.filter((part) => part === undefined).length, unit }
}

/** Whether every word of it is one that we know. */
export function isKnownHeading(heading: string): boolean {
  const { meanings, unknownWords, unit } = senseOf(heading)
  return unknownWords === 0 && (meanings.length > 0 || (unit ?? '').length > 1)
}

/** Undefined stands for a part that is not known. */
function meaningsOf(word: string): (Meaning | undefined)[] {
  if (MEANINGS.has(word)) return [MEANINGS.get(word)]
  return IDEOGRAPHIC.test(word) ? splitUnspaced(word) : (splitCompound(word) ?? [undefined])
}

/** A word that is wholly made of known ones, perhaps with a German joining letter between them. */
function splitCompound(word: string, partsLeft = 4): Meaning[] | undefined {
  if (word === '') return []
  for (let length = partsLeft > 0 ? word.length : 0; length > 0; length--) {
    const part = word.slice(0, length)
    const meaning = length > 2 || /^(?:id|nr|x|y)$/.test(part) ? MEANINGS.get(part) : undefined
    if (meaning === undefined) continue
    const rest = word.slice(length)
    const others =
      splitCompound(rest, partsLeft - 1) ?? splitCompound(rest.replace(/^(?:s|e?n)(?=.)/, ''), partsLeft - 1)
    if (others) return [meaning, ...others]
  }
  return undefined
}

/** For scripts without spaces: the longest known word at each point. */
function splitUnspaced(word: string): (Meaning | undefined)[] {
  const parts: (Meaning | undefined)[] = []
  for (let at = 0; at < word.length;) {
    let length = Math.min(6, word.length - at)
    while (length > 1 && !MEANINGS.has(word.slice(at, at + length))) length--
    // A single character means something only at the end, as in 店舗名.
    const isWord = length > 1 || at + 1 === word.length || /^[xy]$/.test(word[at])
    const meaning = isWord ? MEANINGS.get(word.slice(at, at + length)) : undefined
    if (meaning || parts.length === 0 || parts.at(-1)) parts.push(meaning)
    at += length
  }
  return parts
}

/**
 * Whether a heading fits a pattern such as `hub id|number parcel? *`. It needs a meaning from each term, unless the
 * term ends in `?`, and may have no others. `*` allows words that we do not know.
 */
export function fitsPattern({ meanings, unknownWords }: ParsedHeading, pattern: string): boolean {
  const terms = pattern.split(' ')
  if (unknownWords > 0 && !terms.includes('*')) return false
  const options = (term: string): string[] => term.replace('?', '').split('|')
  return (
    meanings.every((meaning) => terms.some((term) => options(term).includes(meaning))) &&
    terms.every((term) => /[?*]$/.test(term) || meanings.some((meaning) => options(term).includes(meaning)))
  )
}
