import { range } from 'd3-array'
import Calendar from 'date-holidays'
import { dateOf, dayOf, type Day } from '../../model/calendar'

export interface PublicHoliday {
  readonly day: Day
  /** The same in every year, and for a substitute day. */
  readonly name: string
}

const MS_PER_DAY = 86_400_000
/** Memoised, since working out a year takes tens of milliseconds and a backtest asks for the same ones every week. */
const years = new Map<string, PublicHoliday[]>()

/** From `first` to `last`. `country` is the setting: a code such as DE or DE-BY, `none`, or unset. */
export function publicHolidays(country: string | undefined, first: Day, last: Day): PublicHoliday[] {
  if (country === undefined || country === 'none') return []
  const [from, to] = [first, last].map((day) => Number(dateOf(day).slice(0, 4)))
  return range(to - from + 1)
    .flatMap((later) => holidaysIn(country, from + later))
    .filter(({ day }) => day >= first && day <= last)
}

function holidaysIn(country: string, year: number): PublicHoliday[] {
  const key = `${country} ${year}`
  if (!years.has(key)) {
    const [code, state] = country.split('-')
    const found = new Calendar({ country: code, state }, { types: ['public', 'bank'] }).getHolidays(year, 'en')
    const days = found.flatMap(({ date, start, end, name }) =>
      // Some last several days, and some half of one.
      range(Math.max(1, Math.round((end.getTime() - start.getTime()) / MS_PER_DAY))).map((later) => ({
        day: dayOf(date.slice(0, 10)) + later,
        name: name.replace(/ \(substitute day\)$/, ''),
      })),
    )
    years.set(key, days)
  }
  return years.get(key)!
}
