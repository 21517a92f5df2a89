import { fold } from '../../model/sheet-text'

const WEEKS_PER_YEAR = 365.25 / 7

const SPANS = [
  { name: 'day', weeks: 1 / 7, words: /\b(?:day|daily|tag|taglich|jour|dia|giorno|dag|день)\b/ },
  {
    name: 'month',
    weeks: WEEKS_PER_YEAR / 12,
    words: /\b(?:month|monthly|monat\p{L}*|mois|mensuel|mes|mensual|mese|mensile|maand)\b|месяц|月/u,
  },
  { name: 'quarter', weeks: WEEKS_PER_YEAR / 4, words: /\bquarter(?:ly)?\b/ },
  {
    name: 'year',
    weeks: WEEKS_PER_YEAR,
    words: /\b(?:year|yearly|annual|jahr\p{L}*|annee|annuel|ano|anual|anno|jaar)\b|год|年/u,
  },
]

/** The period that a heading's prices are for, as in "Rent per month", unless it is our own week. */
export function spanOfPrice(heading: string): { name: string; weeks: number } | undefined {
  return SPANS.find(({ words }) => words.test(fold(heading)))
}
