/** Days of the week as people type them: "Mo-Fr", "Monday to Friday", "lun, mer", "weekdays". */
import { range } from 'd3-array'

/** 0 is Monday, and 6 Sunday. */
export type Weekday = number

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pl', 'pt']
/** Abbreviations that are neither the start of a day's name nor the one that `Intl` gives. */
const OTHER_NAMES: Readonly<Record<string, Readonly<Record<string, Weekday>>>> = { pl: { pn: 0, sb: 5, nd: 6 } }
const GROUPS: readonly [RegExp, string][] = [
  [/\b(daily|every ?day|taglich|tous les jours|7 ?\/ ?7|7j\/7)\b/g, '0-6'],
  [/\b(weekdays?|workdays?|wochentags)\b/g, '0-4'],
  [/\bweekends?\b/g, '5-6'],
]

/** Lower case without accents, with "-" for every way to say "to" and "," for every "and". */
export function plainWords(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\S\n]*[\p{Pd}−][^\S\n]*|[^\S\n]+(to|till?|until|through|thru|bis|au|a|t\/m)[^\S\n]+/gu, '-')
    .replace(/\b(and|und|et|y)\b|[&+]/g, ',')
}

let names: { language: string; days: string[][] }[] | undefined

function namesByLanguage(): NonNullable<typeof names> {
  return (names ??= LANGUAGES.map((language) => {
    const formats = (['long', 'short'] as const).map(
      (weekday) => new Intl.DateTimeFormat(language, { weekday, timeZone: 'UTC' }),
    )
    // 5 January 1970 was a Monday.
    const days = range(7).map((day) => formats.map((format) => plainWords(format.format(Date.UTC(1970, 0, 5 + day)))))
    return { language, days }
  }))
}

/** The day of each word, if they are all of one language, and every language that knows them all agrees. */
function daysNamed(words: readonly string[]): Weekday[] | undefined {
  const readings = namesByLanguage()
    .map(({ language, days }) =>
      words.map((word) => {
        const isIt = (name: string): boolean => name.startsWith(word) || word === `${name}s`
        const found = range(7).filter((day) => word.length > 1 && days[day].some(isIt))
        return found.length === 1 ? found[0] : OTHER_NAMES[language]?.[word]
      }),
    )
    .filter((days) => days.every(Number.isInteger))
  return readings.length > 0 && readings.every((days) => days.join() === readings[0].join()) ? readings[0] : undefined
}

/** Marks each day in `plainWords` as `#0` … `#6`, but for the words in `others`. Undefined if a word is neither. */
export function withDaysMarked(text: string, others: RegExp = /^$/): string | undefined {
  const grouped = GROUPS.reduce((words, [group, days]) => words.replace(group, days.replace(/\d/g, '#$&')), text)
  const words = [...new Set(grouped.match(/\p{L}+/gu))].filter((word) => !others.test(word))
  const days = daysNamed(words)
  return (
    days &&
    grouped.replace(/(\p{L}+)\.?/gu, (all, word) => (words.includes(word) ? `#${days[words.indexOf(word)]} ` : all))
  )
}

/** A day or a run of days, once marked. */
export const MARKED_DAYS = /#(\d)(?: ?-#(\d))?/g

/** From one day to another, which may lie past Sunday. */
export function daysFrom(first: Weekday, last: Weekday): Weekday[] {
  return range(first, first + ((last - first + 7) % 7) + 1).map((day) => day % 7)
}

/** From words, or a list of words or of numbers with 1 for Monday. In order, or undefined if there are none. */
export function parseWeekdays(given: string | readonly (string | number)[]): Weekday[] | undefined {
  const text = [given].flat().join()
  // A number by itself might be how many days.
  if (typeof given === 'string' && /^\s*\d\s*$/.test(text)) return undefined
  const marked = withDaysMarked(plainWords(text))?.replace(/(?<![#\d])[1-7](?!\d)/g, (day) => `#${Number(day) - 1}`)
  if (!marked || /[^\s,;/]/.test(marked.replace(MARKED_DAYS, ''))) return undefined
  const days = [...marked.matchAll(MARKED_DAYS)].flatMap(([, first, last = first]) => daysFrom(+first, +last))
  return days.length > 0 ? [...new Set(days)].sort((a, b) => a - b) : undefined
}
