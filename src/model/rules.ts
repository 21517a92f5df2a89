/** A planner's rules: limits on a hub for some weeks, the cap on moves, "no removals until", and the crew calendar. */
import { group } from 'd3-array'
import { addWeeks, touchesWeek, weekOf, type IsoDate, type Week } from './calendar'
import { hasOpenDayIn, type HubDates } from './closures'
import type { CalendarEntry } from './crew-calendar'
import { listOf, msg, type Message } from './message'
import { withSignature, type Signature } from './signature'

/** A row of the `rules` table: limits on a hub's stock in the weeks that `from` … `to` touch. */
interface HubLimits extends Signature {
  readonly hub_id: string
  readonly from: IsoDate
  readonly to: IsoDate
  readonly min_modules?: number
  readonly max_modules?: number
}

export type Rule =
  | ({ readonly kind: 'hub' } & HubLimits)
  | ({ readonly kind: 'cap'; readonly modules: number } & Signature)
  | ({ readonly kind: 'no-removals'; readonly until: IsoDate } & Signature)
  | ({ readonly kind: 'calendar' } & CalendarEntry)

export type HubRule = Extract<Rule, { kind: 'hub' }>

/** The settings that hold a rule each. */
export const RULE_SETTINGS = ['max_moved_per_week', 'no_removals_until'] as const

/** A network, or its tables. */
export interface Ruled {
  readonly rules: readonly HubLimits[]
  readonly settings: {
    readonly max_moved_per_week?: number
    readonly no_removals_until?: IsoDate
    readonly crew_calendar?: readonly CalendarEntry[]
    readonly signatures?: Partial<Record<(typeof RULE_SETTINGS)[number], Signature>>
  }
}

/** Those that cover every hub come first. */
export function rulesOf({ rules, settings }: Ruled): Rule[] {
  const { max_moved_per_week: modules, no_removals_until: until, crew_calendar = [], signatures } = settings
  return [
    ...(modules === undefined ? [] : [{ kind: 'cap', modules, ...signatures?.max_moved_per_week } as const]),
    ...(until === undefined ? [] : [{ kind: 'no-removals', until, ...signatures?.no_removals_until } as const]),
    ...crew_calendar.map((entry) => ({ kind: 'calendar', ...entry }) as const),
    ...rules.map((row) => ({ kind: 'hub', ...row }) as const),
  ]
}

/** With these rules in place of its own. Of two caps, or two dates for no removals, the later in the list counts. */
export function withRules<Subject extends Ruled>(subject: Subject, rules: readonly Rule[]): Subject {
  const cap = rules.findLast((rule) => rule.kind === 'cap')
  const noRemovals = rules.findLast((rule) => rule.kind === 'no-removals')
  const signed = ({ by, date, note }: Signature = {}): Signature | undefined =>
    (by ?? date ?? note) === undefined ? undefined : { by, date, note }
  const calendar = rules.filter((rule) => rule.kind === 'calendar').map(({ kind: _kind, ...entry }) => entry)
  const signatures = { max_moved_per_week: signed(cap), no_removals_until: signed(noRemovals) }
  return {
    ...subject,
    rules: rules.filter((rule) => rule.kind === 'hub').map(({ kind: _kind, ...row }) => row),
    settings: {
      ...subject.settings,
      max_moved_per_week: cap?.modules,
      no_removals_until: noRemovals?.until,
      crew_calendar: calendar.length > 0 ? calendar : undefined,
      signatures: Object.values(signatures).some(Boolean) ? signatures : undefined,
    },
  }
}

/** The crew calendar stays: it says what can be done, where the other rules say what is wanted. */
export function withoutRules<Subject extends Ruled>(subject: Subject): Subject {
  return withRules(
    subject,
    rulesOf(subject).filter(({ kind }) => kind === 'calendar'),
  )
}

/** Whether a rule applies in any of the weeks `first` … `last`. With no `last`, in any week from `first` on. */
export function isInForce(rule: Rule, first: Week, last?: Week): boolean {
  if (rule.kind === 'cap') return true
  if (rule.kind === 'no-removals') return first < rule.until
  const setsLimit = rule.kind === 'calendar' || (rule.min_modules ?? rule.max_modules) !== undefined
  return setsLimit && first <= rule.to && (last === undefined || weekOf(rule.from) <= last)
}

/** The rules that apply in a plan's weeks, or in those that it looks ahead to. */
export function rulesOver(
  ruled: Ruled,
  { weeks }: { weeks: readonly { week: Week; window: { weeks: number }; outlook?: { to: Week } }[] },
): Rule[] {
  const last = weeks.at(-1)!
  return rulesOf(ruled).filter((rule) =>
    isInForce(rule, weeks[0].week, last.outlook?.to ?? addWeeks(last.week, last.window.weeks - 1)),
  )
}

/** The rules of each hub that has any in a week. */
export function rulesByHub<Row extends HubLimits>(rules: readonly Row[], week: Week): Map<string, Row[]> {
  const inForce = rules.filter((rule) => touchesWeek(week, rule.from, rule.to))
  return group(inForce, (rule) => rule.hub_id)
}

/** A closed hub holds nothing, so a rule that asks for modules there is set aside. One warning for each, in these weeks. */
export function closingWarnings(
  { hubs, rules }: Ruled & { hubs: readonly (HubDates & { id: string; name: string })[] },
  weeks: readonly Week[],
): Message[] {
  const hubOf = new Map(hubs.map((hub) => [hub.id, hub]))
  return rules.flatMap((rule) => {
    const hub = hubOf.get(rule.hub_id)
    if (!hub || !rule.min_modules) return []
    if (weeks.every((week) => hasOpenDayIn(hub, week) || !touchesWeek(week, rule.from, rule.to))) return []
    return msg('constraint.set-aside-while-closed', { hub: hub.name, rule: citeRules([rule]) })
  })
}

/** "its rule: pinned at 3 modules, week of 4 Jan 2027 (Ana)", for a sentence about their hub. */
export function citeRules(rules: readonly HubLimits[]): Message {
  return msg('constraint.cited', { count: rules.length, rules: listOf(rules.map(describeSignedLimit), 'semicolons') })
}

/** "pinned at 3 modules, week of 4 Jan 2027 (Ana)" */
export function describeSignedLimit(rule: HubLimits): Message {
  const limit = msg('constraint.limit-in-weeks', { limit: describeLimit(rule), weeks: describeWeeks(rule) })
  return withSignature(limit, rule)
}

/** Rules have no ids, so one is known by all that it says. */
export function ruleKey(rule: Rule): string {
  return JSON.stringify(rule, Object.keys(rule).sort())
}

/** "pinned at 3 modules", "empty" or "at most 2 modules". */
export function describeLimit({ min_modules: least, max_modules: most }: HubLimits): Message {
  if (most === 0) return msg('constraint.limit.empty')
  if (most === undefined)
    return least === undefined ? msg('constraint.limit.none') : msg('constraint.limit.at-least', { least })
  if (least === undefined) return msg('constraint.limit.at-most', { most })
  return least === most ? msg('constraint.limit.pinned', { most }) : msg('constraint.limit.between', { least, most })
}

/** The days of a rule that has no start or no end. A spreadsheet can hold them, and no plan reaches them. */
export const NO_START: IsoDate = '1970-01-05'
export const NO_END: IsoDate = '2099-12-31'

/** "week of 4 Jan 2027", "weeks of 4 Jan to 18 Jan 2027" or "from the week of 4 Jan 2027 on". */
export function describeWeeks({ from, to }: Pick<HubLimits, 'from' | 'to'>): Message {
  const [first, last] = [weekOf(from), weekOf(to)]
  if (from <= NO_START) return to >= NO_END ? msg('constraint.weeks.every') : msg('constraint.weeks.through', { last })
  if (to >= NO_END) return msg('constraint.weeks.from', { first })
  if (first === last) return msg('constraint.weeks.one', { first })
  return msg('constraint.weeks.between', { first, last, isOneYear: first.slice(0, 4) === last.slice(0, 4) })
}

/** "Mill Lane: pinned at 3 modules, week of 4 Jan 2027" */
export function describeRule(rule: Rule, nameOf: (hubId: string) => string): Message {
  switch (rule.kind) {
    case 'hub':
      return msg('constraint.hub-rule', {
        hub: nameOf(rule.hub_id),
        limit: describeLimit(rule),
        weeks: describeWeeks(rule),
      })
    case 'cap':
      return msg('constraint.cap', { modules: rule.modules })
    case 'no-removals':
      return msg('constraint.no-removals', { until: rule.until })
    case 'calendar': {
      const { from, to, max_moved_per_week: modules, crews } = rule
      const parts = [
        modules !== undefined && msg('constraint.calendar-cap', { modules, weeks: describeWeeks(rule) }),
        crews !== undefined && msg('constraint.calendar-crews', { crews, from, to, isOneDay: from === to }),
      ]
      return listOf(parts, 'semicolons')
    }
  }
}
