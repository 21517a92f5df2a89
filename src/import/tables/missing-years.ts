import { dateOf, daysSinceMonday, localToday, type Day } from '../../model/calendar'
import type { ImportProblem, Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted, type SheetValue } from '../../model/sheet-text'
import type { FilePlace, ProblemLog } from '../problem-log'
import { ANY_YEAR } from '../values/partial-dates'
import { dayFrom } from '../values/times'

/** A history starts after the longest stretch of the year that it has no date in, if that is this long. */
const MIN_DAYS_UNUSED = 35
const NEW_YEAR = dayFrom(ANY_YEAR, 1, 1)
const DAYS = 366

/** Gives years to a file's dates that have none. Each date comes as a day of `ANY_YEAR`. */
export class MissingYears {
  private firstDay = NEW_YEAR
  private year: number
  private example?: FilePlace & { value: SheetValue }
  /** Each day, with its weekday if the file gives one. */
  private readonly days = new Map<Day, number | undefined>()
  /** The arrivals' days as the rows have them, for as long as they might go round the year only once. */
  private run: Day[] = []
  private isEndless = false

  constructor(private readonly mapping: Mapping) {
    this.year = mapping.year ?? ANY_YEAR
  }

  yearOf(day: Day, firstYear = this.year): number {
    return firstYear + Number(day < this.firstDay)
  }

  /** NaN for 29 February in a year that has none. */
  place(day: Day, firstYear = this.year): Day {
    const date = new Date(day * 86_400_000)
    return dayFrom(this.yearOf(day, firstYear), date.getUTCMonth() + 1, date.getUTCDate())
  }

  see(day: Day, weekday: number | undefined, isLeaving: boolean, example: NonNullable<MissingYears['example']>): void {
    this.example ??= example
    this.days.set(day, this.days.get(day) ?? weekday)
    if (!isLeaving && this.run.at(-1) !== day && this.run.length <= DAYS) this.run.push(day)
  }

  begin(): void {
    this.days.clear()
    this.run = []
  }

  /** Called after a whole pass. Returns whether another is needed. */
  settle(): boolean {
    if (!this.example) return false
    const before = `${this.firstDay} ${this.year}`
    const firstDay = this.findFirstDay()
    this.isEndless = firstDay === undefined
    this.firstDay = firstDay ?? NEW_YEAR
    this.year = this.mapping.year ?? this.yearOfWeekdays() ?? this.likelyYears()[0]
    return before !== `${this.firstDay} ${this.year}`
  }

  private findFirstDay(): Day | undefined {
    const days = [...this.days.keys()].sort((a, b) => a - b)
    const unused = days.map((day, at) => (day - days.at(at - 1)! + DAYS - 1) % DAYS)
    const longest = Math.max(...unused)
    if (longest >= MIN_DAYS_UNUSED) return days[unused.indexOf(longest)]
    const goesRoundOnce = (run: Day[]): boolean =>
      run.every((day, at) => at === 0 || (day - run[0] + DAYS) % DAYS > (run[at - 1] - run[0] + DAYS) % DAYS)
    return [this.run, [...this.run].reverse()].find(goesRoundOnce)?.[0]
  }

  /** The latest first, starting with the last in which the history would have begun by now. */
  private likelyYears(): number[] {
    const today = localToday()
    const latest = Number(today.slice(0, 4)) - Number(dateOf(this.firstDay).slice(5) > today.slice(5))
    const years = [0, 1, 2, 3].map((back) => latest - back)
    const hasEveryDay = (year: number): boolean => [...this.days.keys()].every((day) => this.place(day, year) > 0)
    return years.some(hasEveryDay) ? years.filter(hasEveryDay) : years
  }

  /** A date falls on the same weekday only every five years or more, so at most one of five fits. */
  private yearOfWeekdays(): number | undefined {
    const [latest, ...earlier] = this.likelyYears()
    return [latest, ...earlier, latest + 1].find((year) => this.fitsWeekdays(year))
  }

  private fitsWeekdays(year: number): boolean {
    const known = [...this.days].filter(([, weekday]) => weekday !== undefined)
    return known.length > 0 && known.every(([day, weekday]) => daysSinceMonday(this.place(day, year)) + 1 === weekday)
  }

  report(log: ProblemLog): void {
    if (!this.example) return
    const { value, ...place } = this.example
    const date = quoted(value)
    if (this.isEndless) return log.note('error', msg('time-file.all-year-round', { date }), place)
    const [given, shown] = [this.mapping.year, this.yearOfWeekdays()]
    const option = (years: number[]): Pick<ImportProblem, 'choices'> & { option: 'year'; example: string } => ({
      option: 'year',
      example: String(years[0]),
      choices: years.map((year) => ({ label: msg('time-file.starts-in', { year: String(year) }), answer: { year } })),
    })
    if (shown === undefined) {
      if (given === undefined)
        log.note('question', { text: msg('time-file.no-year', { date }), ...option(this.likelyYears()) }, place)
    } else if (given === undefined) {
      const text = msg('time-file.year-from-weekdays', { date, year: String(shown) })
      log.note('warning', { text, option: 'year', example: msg('time-file.example-year') }, place)
    } else if (!this.fitsWeekdays(given)) {
      const text = msg('time-file.against-weekdays', { given: String(given), year: String(shown) })
      log.note('error', { text, ...option([shown]) }, place)
    }
  }
}
