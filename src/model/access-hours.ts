/**
 * The hours at which a crew can work at a site, as people type them: "Mo-Fr 08:00-18:00", "Mon-Fri 9-5, Sat 9am-1pm",
 * "24/7". Whatever is not understood in full is refused. The parser is our own because `opening_hours` reads "9-5" as
 * twenty hours, and its licence does not let it be bundled.
 */
import { range } from 'd3-array'
import { MINUTES_PER_DAY } from './calendar'
import { daysFrom, plainWords, withDaysMarked, type Weekday } from './weekdays'

/** Opening and closing, in minutes from a day's midnight. Closing may lie in the next day. */
export type OpenSpan = readonly [opens: number, closes: number]

/** By weekday. A public holiday has the hours of its weekday, unless there is an eighth entry. */
export type AccessHours = readonly (readonly OpenSpan[])[]

export const PUBLIC_HOLIDAY = 7

const TIME = String.raw`\d{1,2}(?:[:.h]?\d\d)?h?(?: ?[ap]m)?`
const TOKEN = new RegExp(String.raw`#(\d)(?: ?-#(\d))?|(${TIME})-(${TIME})|off|[\s,:/|]+|(.)`, 'g')
const SYNONYMS: readonly [RegExp, string][] = [
  [/\b24 ?\/ ?7\b|\b24 ?h(ours|rs)?\b(?!\d)(?<!-24 ?h)|\b(always|any ?time|all day)\b/g, '00:00-24:00'],
  [/\b(closed|geschlossen|ferme|cerrado|chiuso|gesloten|zamkniete)( on)?\b/g, 'off'],
  [/\b(ph|(public |bank )?holidays?)\b/g, `#${PUBLIC_HOLIDAY} `],
  [/([ap])\.m\b\.?/g, '$1m'],
  [/\bnoon\b/g, '12pm'],
  [/\bmidnight\b/g, '12am'],
  [/ ?\b(uhr|hrs|open|from|von|de|du)\b/g, ''],
]

/** Minutes since midnight, from "08:00", "8", "8.30", "8h30", "0830" or "6 pm". */
export function parseClock(text: string): number | undefined {
  const [, hours, minutes = '0', half] = /^(\d{1,2})(?:[:.h]?([0-5]\d))?h?(?: ?([ap])m)?$/i.exec(text.trim()) ?? []
  if (hours === undefined || (half && Number(hours) > 12)) return undefined
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours)
  const minute = 60 * hour + Number(minutes)
  return minute <= MINUTES_PER_DAY ? minute : undefined
}

const NOON = MINUTES_PER_DAY / 2
/** "1-5" may be the night, the afternoon or five weekdays. */
const EARLIEST_BARE_CLOSING = 7 * 60

/** `after` is the closing of the span before it in the same day, as in "9-12, 1-5". */
function spanOf(from: string, to: string, after = 0): OpenSpan | undefined {
  let [opens, closes] = [parseClock(from), parseClock(to)]
  if (opens === undefined || closes === undefined) return undefined
  const mayBeAfternoon = (time: string, minute: number): boolean => minute < NOON && !/^0|m$/.test(time)
  if (mayBeAfternoon(from, opens) && (opens < after || (to.endsWith('pm') && opens + NOON < closes))) opens += NOON
  if (mayBeAfternoon(to, closes) && closes <= opens && closes + NOON > opens) closes += NOON
  if (mayBeAfternoon(from, opens) && mayBeAfternoon(to, closes) && closes < EARLIEST_BARE_CLOSING) return undefined
  return [opens, closes > opens ? closes : closes + MINUTES_PER_DAY]
}

interface Rule {
  readonly days: Weekday[]
  /** Undefined until some are given. None means closed. */
  spans?: OpenSpan[]
}

/** The rules between two semicolons. Their days may stand before their times or after them. */
function rulesIn(text: string): Rule[] | undefined {
  const rules: Rule[] = []
  let previous: 'days' | 'times' | 'off' | undefined
  for (const [token, first, last = first, from, to, stray] of text.matchAll(TOKEN)) {
    if (stray !== undefined) return undefined
    const kind = first !== undefined ? 'days' : from !== undefined ? 'times' : token === 'off' ? 'off' : undefined
    if (!kind) continue
    let rule = rules.at(-1)
    const isWhole = rule?.spans !== undefined && rule.days.length > 0
    const isNew = kind === previous ? false : isWhole || (kind !== 'days' && rule?.spans !== undefined)
    if (!rule || isNew) rules.push((rule = { days: [] }))
    previous = kind
    if (kind === 'days') {
      rule.days.push(...(+first === PUBLIC_HOLIDAY ? [PUBLIC_HOLIDAY] : daysFrom(+first, +last)))
      continue
    }
    rule.spans ??= []
    if (kind === 'off') continue
    const span = spanOf(from, to, rule.spans.at(-1)?.[1])
    if (!span) return undefined
    rule.spans.push(span)
  }
  const isClear = ({ days, spans }: Rule): boolean => rules.length === 1 || (days.length > 0 && spans !== undefined)
  return rules.every(isClear) ? rules : undefined
}

/** After a semicolon or a line break, a rule replaces the hours of its days. After a comma, it adds to them. */
export function parseAccessHours(text: string): AccessHours | undefined {
  const plain = SYNONYMS.reduce((words, [synonym, word]) => words.replace(synonym, word), plainWords(text))
  const parts = withDaysMarked(plain, /^(off|am|pm|h)$/)
    ?.split(/[;\n]/)
    .map(rulesIn)
  if (!parts?.every((rules) => rules !== undefined) || parts.flat().length === 0) return undefined
  const [{ spans: firstSpans, days: firstDays }] = parts.flat()
  // "Closed on Sundays" leaves the other days open.
  const isOtherwiseOpen =
    firstSpans?.length === 0 && firstDays.length > 0 && parts.flat().every((rule) => !rule.spans?.length)
  const hours = range(7).map((): OpenSpan[] => (isOtherwiseOpen ? [[0, MINUTES_PER_DAY]] : []))
  for (const rules of parts) {
    const named = new Set<Weekday>()
    for (const { days, spans = [[0, MINUTES_PER_DAY] as const] } of rules) {
      if (days.length === 0 && parts.flat().indexOf(rules[0]) > 0) return undefined
      for (const day of days.length > 0 ? days : range(7)) {
        hours[day] = named.has(day) && spans.length > 0 ? [...hours[day], ...spans] : [...spans]
        named.add(day)
      }
    }
  }
  return hours
}

/**
 * The hours from one day's midnight on, in order and with spans that touch joined. `days` are the entries of the day
 * before, that day and the next, since both a span and a crew's day can cross midnight.
 */
export function openSpans(hours: AccessHours, days: readonly [Weekday, Weekday, Weekday]): OpenSpan[] {
  const spans = days
    .flatMap((day, at) => hours[day].map((span) => span.map((minute) => minute + (at - 1) * MINUTES_PER_DAY)))
    .filter(([, closes]) => closes > 0)
    .sort((a, b) => a[0] - b[0])
  const joined: [number, number][] = []
  for (const [opens, closes] of spans) {
    const last = joined.at(-1)
    if (last && opens <= last[1]) last[1] = Math.max(last[1], closes)
    else joined.push([opens, closes])
  }
  return joined
}
