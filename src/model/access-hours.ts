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
const TOKEN = new RegExp(String.raw`#([0-6]) ?-#([0-6])|#(\d)|(${TIME})-(${TIME})|off|[\s,:/|()]+|(.)`, 'g')
const ALL_DAY: OpenSpan = [0, MINUTES_PER_DAY]

type Rewriting = readonly (readonly [RegExp, string])[]

const CLOCK_FORMS: Rewriting = [
  [/([ap])\. ?m\b\.?/g, '$1m'],
  [/(\d:\d\d):00\b/g, '$1'],
  [/(\d) ?(uhr|hrs?|hs|horas|heures|h)\b\.?/g, '$1h'],
  [/(?<![\d:.])(\d\d?) ?h (\d\d)\b(?=-|[,;\n]|$)(?<!-\d\d?h \d\d(?=-))/g, '$1h$2'],
]
const SYNONYMS: Rewriting = [
  [/ ?\b(open|geoffnet|ouvert|abierto|otwarte|czynne|godz(inach)?)\b\.?/g, ''],
  [/(?<![-:.\d])\b24 ?(h? ?[/x] ?(7|24h?)|h|hours|stunden)\b(?!-)/g, '00:00-24:00'],
  [/\b(always|any ?time|all day|rund um die uhr|calodobowo|cala dobe)\b/g, '00:00-24:00'],
  [/\b(closed|geschlossen|ruhetag|ferme|cerrado|chiuso|gesloten|zamkniete|nieczynne)\b/g, 'off'],
  // Only at the end, since "Mo-Sa except We 9-5" may give the hours of either.
  [/\b(?:except|au(?:ß|ss)er|sauf|excepto|oprocz)\b([^\d;\n]+)$/g, ';$1 off'],
  [/\bsonn-(?=,)/g, 'sonntag'],
  [/\b(ph|(public |bank )?holidays?|feiertag(s|en?)?|(jours )?feries|festivos|swieta)\b/g, `#${PUBLIC_HOLIDAY} `],
  [/\b(noon|midi)\b/g, '12pm'],
  [/\b(midnight|minuit)\b/g, '24:00'],
  [/\.\s*$/g, ''],
]
const LAYOUTS: Rewriting = [
  // Hours on a line of their own belong to the line above.
  [/(#\d[ :]*|\d[hapm]*) ?[;\n]\s*(?=\d[^#;\n]*(?:[;\n]|$))/g, '$1 '],
  // "9-17, Sun closed" gives the hours of the other days.
  [/^([^#;\n]*\d[^#;\n]*?)[, ]+((?:#\d[ ,-]*)+off|off[ :]*(?:#\d[ ,-]*)+)$/g, '$1;$2'],
]

function rewritten(text: string, rewriting: Rewriting): string {
  return rewriting.reduce((words, [form, plain]) => words.replace(form, plain), text)
}

/** Minutes since midnight, from "08:00", "8", "8.30", "8h30", "0830" or "6 pm". */
export function parseClock(text: string): number | undefined {
  const plain = rewritten(text.trim().toLowerCase(), CLOCK_FORMS)
  const [, hours, minutes = '0', half] = /^(\d{1,2})(?:[:.h]?([0-5]\d))?h?(?:\s?([ap])m)?$/.exec(plain) ?? []
  if (hours === undefined || (half && Number(hours) > 12)) return undefined
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours)
  const minute = 60 * hour + Number(minutes)
  return minute <= MINUTES_PER_DAY ? minute : undefined
}

const HOUR = 60
const NOON = 12 * HOUR
/** Anything shorter is no opening, but such as the years "2019-2024". */
const MIN_SPAN_MINUTES = 15

/** `after` is the closing of the span before it in the same day, as in "9-12, 1-5". */
function spanOf(from: string, to: string, after = 0): OpenSpan | undefined {
  let [opens, closes] = [parseClock(from), parseClock(to)]
  if (opens === undefined || closes === undefined) return undefined
  const mayBeLater = (time: string, minute: number): boolean =>
    minute <= NOON && !/^0|m$/.test(time) && !`${from}${to}`.includes('h')
  if (mayBeLater(from, opens) && opens < NOON) {
    if (to.endsWith('pm') ? opens + NOON < closes : opens < Math.min(after, 7 * HOUR)) opens += NOON
    // "10-2, 7-10" may end in the evening, "2-8" be the afternoon, "1-5" five weekdays, and "9-12am" end at noon.
    else if (opens < after || (opens < 5 * HOUR && mayBeLater(to, closes)) || /^12.*am$/.test(to)) return undefined
  }
  if (mayBeLater(to, closes) && closes <= opens && closes + NOON > opens) closes += NOON
  // "09:00-05:00" is more likely a slip than twenty hours, and exports write "00:00-00:00" for open and for closed.
  if (closes === opens || (opens < NOON && closes < opens && closes >= 3 * HOUR && !to.endsWith('am'))) return undefined
  opens %= MINUTES_PER_DAY
  if (closes <= opens) closes += MINUTES_PER_DAY
  return closes - opens < MIN_SPAN_MINUTES ? undefined : [opens, closes]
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
  for (const [token, first, last, day, from, to, stray] of text.matchAll(TOKEN)) {
    if (stray !== undefined) return undefined
    const kind = (first ?? day) ? 'days' : from ? 'times' : token === 'off' ? 'off' : undefined
    if (!kind) continue
    let rule = rules.at(-1)
    const isWhole = rule?.spans !== undefined && rule.days.length > 0
    const isNew = kind === previous ? false : isWhole || (kind !== 'days' && rule?.spans !== undefined)
    if (!rule || isNew) rules.push((rule = { days: [] }))
    previous = kind
    if (kind === 'days') {
      rule.days.push(...(day ? [+day] : daysFrom(+first, +last)))
      continue
    }
    rule.spans ??= []
    if (kind === 'off') continue
    const span = spanOf(from, to, rule.spans.at(-1)?.[1])
    if (!span) return undefined
    rule.spans.push(span)
  }
  return rules.length === 1 || rules.every(isWholeRule) ? rules : undefined
}

function isWholeRule({ days, spans }: Rule): boolean {
  return days.length > 0 && spans !== undefined
}

/** "Mon-Fri, Sun closed" reads as six days closed, which is not what it means. */
const MAX_CLOSED_DAYS_ALONE = 3

/** With their days and hours filled in. Only the first may lack either. `part` counts the semicolons before it. */
function wholeRules(text: string): (Required<Rule> & { part: number })[] | undefined {
  if (text.includes('#')) return undefined
  const marked = withDaysMarked(rewritten(plainWords(text), [...CLOCK_FORMS, ...SYNONYMS]), /^(off|am|pm|h)$/)
  const parts = marked === undefined ? [] : rewritten(marked.trim(), LAYOUTS).split(/[;\n]/).map(rulesIn)
  if (!parts.every((rules) => rules !== undefined)) return undefined
  const rules = parts.flatMap((some, part) => some.map((rule) => ({ ...rule, part })))
  const [first, ...others] = rules
  if (!first || !others.every(isWholeRule)) return undefined
  if (!first.spans && others.some(({ spans }) => spans!.length > 0)) return undefined
  const whole = rules.map(({ days, spans = [ALL_DAY], part }) => ({
    days: days.length > 0 ? days : range(7),
    spans,
    part,
  }))
  if (first.days.length === 0 || whole.some(({ spans }) => spans.length > 0)) return whole
  // "Closed on Sundays" leaves the other days open.
  const closed = new Set(whole.flatMap(({ days }) => days).filter((day) => day !== PUBLIC_HOLIDAY))
  if (closed.size === 7) return whole
  return closed.size > MAX_CLOSED_DAYS_ALONE ? undefined : [{ days: range(7), spans: [ALL_DAY], part: -1 }, ...whole]
}

/**
 * A rule for fewer days is an exception to one for more, and replaces its hours. It adds to them only where the two do
 * not overlap, and either they have the same days or no semicolon or line break parts them.
 */
export function parseAccessHours(text: string): AccessHours | undefined {
  const rules = wholeRules(text)?.sort((a, b) => b.days.length - a.days.length)
  if (!rules) return undefined
  const hours = range(7).map((): OpenSpan[] => [])
  const lastRule = new Map<Weekday, (typeof rules)[number]>()
  for (const rule of rules) {
    const { days, spans, part } = rule
    for (const day of new Set(days)) {
      const [earlier, had = []] = [lastRule.get(day), hours[day]]
      const isApart = spans.every(([opens, closes]) => had.every((span) => closes <= span[0] || opens >= span[1]))
      const adds = spans.length > 0 && isApart && (earlier?.part === part || earlier?.days.join() === days.join())
      hours[day] = adds ? [...had, ...spans] : spans
      lastRule.set(day, rule)
    }
  }
  return hours
}

/** The hubs whose hours are given but cannot be read. They are kept as typed, and matter only once there is a van. */
export function withUnreadableHours<Hub extends { readonly access_hours?: string }>(hubs: readonly Hub[]): Hub[] {
  const texts = new Set(hubs.map((hub) => hub.access_hours))
  const unreadable = new Set([...texts].filter((text) => text !== undefined && !parseAccessHours(text)))
  return hubs.filter((hub) => unreadable.has(hub.access_hours))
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
