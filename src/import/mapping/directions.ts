/** What the words in a column of directions, steps or statuses say of a row. */
import type { Direction, Mapping } from '../../model/import-mapping'
import { fold } from '../../model/sheet-text'
import { senseOf } from './headings'

/** Looks a word up in a mapping's list, give or take case and accents. */
export function byFolded<Meaning>(
  words: Readonly<Record<string, Meaning>> = {},
): (word: string) => Meaning | undefined {
  const meanings = new Map(Object.entries(words).map(([word, meaning]) => [fold(word) || word, meaning]))
  return (word) => (Object.hasOwn(words, word) ? words[word] : meanings.size > 0 ? meanings.get(fold(word)) : undefined)
}

export const givenDirections = ({ directions }: Mapping): ((word: string) => Direction | undefined) =>
  byFolded(directions)

/** Undefined for a word that says neither. */
export function directionOf(word: string): 'pickup' | 'delivery' | undefined {
  if (/^(?:p|pu)$/i.test(word)) return 'pickup'
  if (/^(?:d|del|dl)$/i.test(word)) return 'delivery'
  const { meanings } = senseOf(word)
  if (meanings.includes('delivery') === meanings.includes('pickup'))
    return meanings.includes('arrived') ? 'delivery' : undefined
  return meanings.includes('pickup') ? 'pickup' : 'delivery'
}

/** Whether a word for a direction says, rather, that the row is no arrival: the parcel left, or never came. */
export function isNoArrival(word: string): boolean {
  const { meanings } = senseOf(word)
  if (meanings.includes('void')) return true
  if (meanings.includes('pickup')) return /\b(?:by|vom|par) /i.test(word) && !/courier|driver|carrier/i.test(word)
  return meanings.includes('left') && !meanings.includes('delivery')
}
