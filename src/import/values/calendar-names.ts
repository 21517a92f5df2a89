/** Names of months and weekdays, from the runtime's own locale data. */
import { fold } from '../../model/sheet-text'

/** Where two languages share a word, the earlier one's meaning holds. */
const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'pl', 'sv', 'da', 'nb', 'ru', 'tr', 'el', 'zh', 'ja', 'ko']

/** Looks a word up, loading one more language only while it is not found. */
function namesOf(part: 'month' | 'weekday', dates: readonly number[]): (word: string) => number | undefined {
  const numbers = new Map<string, number>()
  const waiting = [...LANGUAGES]
  const load = (language: string): void => {
    for (const length of ['long', 'short']) {
      const format = new Intl.DateTimeFormat(language, { [part]: length, day: 'numeric', timeZone: 'UTC' })
      dates.forEach((date, index) => {
        const name = fold(format.formatToParts(date).find(({ type }) => type === part)?.value ?? '')
        if (/\p{L}/u.test(name) && !numbers.has(name)) numbers.set(name, index + 1)
      })
    }
  }
  return (word) => {
    const name = /^[a-z]+$/i.test(word) ? word.toLowerCase() : fold(word)
    while (!numbers.has(name) && waiting.length > 0) load(waiting.shift() as string)
    return numbers.get(name)
  }
}

/** 1 for January. */
export const monthNamed = namesOf(
  'month',
  Array.from({ length: 12 }, (_, month) => Date.UTC(2024, month, 1)),
)

/** 1 for Monday. */
export const weekdayNamed = namesOf(
  'weekday',
  Array.from({ length: 7 }, (_, day) => Date.UTC(2024, 0, 1 + day)),
)
