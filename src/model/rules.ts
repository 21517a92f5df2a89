/** A planner's rules: limits on a hub for some weeks, the cap on moves, and "no removals until". */
import { addWeeks, touchesWeek, weekOf, type IsoDate, type Week } from './calendar'
import { formatDate, formatDayAndMonth } from '../text/format'
import { isOpenIn, type Network } from './network'
import type { Plan } from './plan'
import { counted } from './problems'
import { describeSignature, type Signature } from './signature'
import type { NetworkTables, RuleRow } from './tables'

export type Rule =
  | ({ readonly kind: 'hub' } & RuleRow)
  | ({ readonly kind: 'cap'; readonly modules: number } & Signature)
  | ({ readonly kind: 'no-removals'; readonly until: IsoDate } & Signature)

export type HubRule = Extract<Rule, { kind: 'hub' }>

/** The settings that hold a rule each. */
export const RULE_SETTINGS = ['max_moved_per_week', 'no_removals_until'] as const

/** A network, or its tables. */
export interface Ruled {
  readonly rules: readonly RuleRow[]
  readonly settings: NetworkTables['settings']
}

/** The two that cover every hub come first. */
export function rulesOf({ rules, settings }: Ruled): Rule[] {
  const { max_moved_per_week: modules, no_removals_until: until, signatures } = settings
  return [
    ...(modules === undefined ? [] : [{ kind: 'cap', modules, ...signatures?.max_moved_per_week } as const]),
    ...(until === undefined ? [] : [{ kind: 'no-removals', until, ...signatures?.no_removals_until } as const]),
    ...rules.map((row) => ({ kind: 'hub', ...row }) as const),
  ]
}

/** With these rules in place of its own. Of two caps, or two dates for no removals, the later in the list counts. */
export function withRules<Subject extends Ruled>(subject: Subject, rules: readonly Rule[]): Subject {
  const cap = rules.findLast((rule) => rule.kind === 'cap')
  const noRemovals = rules.findLast((rule) => rule.kind === 'no-removals')
  const signed = ({ by, date, note }: Signature = {}): Signature | undefined =>
    (by ?? date ?? note) === undefined ? undefined : { by, date, note }
  const signatures = { max_moved_per_week: signed(cap), no_removals_until: signed(noRemovals) }
  return {
    ...subject,
    rules: rules.filter((rule) => rule.kind === 'hub').map(({ kind: _kind, ...row }) => row),
    settings: {
      ...subject.settings,
      max_moved_per_week: cap?.modules,
      no_removals_until: noRemovals?.until,
      signatures: Object.values(signatures).some(Boolean) ? signatures : undefined,
    },
  }
}

export function withoutRules(network: Network): Network {
  return withRules(network, [])
}

/** Whether a rule has any say in the weeks `first` … `last`. With no `last`, in any week from `first` on. */
export function isInForce(rule: Rule, first: Week, last?: Week): boolean {
  if (rule.kind === 'cap') return true
  if (rule.kind === 'no-removals') return first < rule.until
  const setsLimit = (rule.min_modules ?? rule.max_modules) !== undefined
  return setsLimit && first <= rule.to && (last === undefined || weekOf(rule.from) <= last)
}

/** Those with any say in a plan's weeks, or in those that it looks ahead to. */
export function rulesOver(ruled: Ruled, { weeks }: Pick<Plan, 'weeks'>): Rule[] {
  const last = weeks.at(-1)!
  return rulesOf(ruled).filter((rule) => isInForce(rule, weeks[0].week, addWeeks(last.week, last.window.weeks - 1)))
}

/** The rules of each hub that has any in a week. */
export function rulesByHub<Row extends RuleRow>(rules: readonly Row[], week: Week): Map<string, Row[]> {
  const byHub = new Map<string, Row[]>()
  for (const rule of rules) {
    if (touchesWeek(week, rule.from, rule.to)) byHub.set(rule.hub_id, [...(byHub.get(rule.hub_id) ?? []), rule])
  }
  return byHub
}

/** A closed hub holds nothing, so a rule that asks for modules there is set aside. One warning for each, in these weeks. */
export function closingWarnings({ hubs, rules }: Network, weeks: readonly Week[]): string[] {
  const hubOf = new Map(hubs.map((hub) => [hub.id, hub]))
  return rules.flatMap((rule) => {
    const hub = hubOf.get(rule.hub_id)
    if (!hub || !rule.min_modules) return []
    if (weeks.every((week) => isOpenIn(hub, week) || !touchesWeek(week, rule.from, rule.to))) return []
    return `While ${hub.name} is closed it holds no modules, in spite of ${citeRules([rule])}.`
  })
}

/** "its rule: pinned at 3 modules, week of 4 Jan 2027 (Ana)", for a sentence about their hub. */
export function citeRules(rules: readonly RuleRow[]): string {
  const cited = rules.map((rule) => {
    const signature = describeSignature(rule)
    return `${describeLimit(rule)}, ${describeWeeks(rule)}${signature && ` (${signature})`}`
  })
  return `its ${rules.length > 1 ? 'rules' : 'rule'}: ${cited.join('; ')}`
}

/** Rules have no ids, so one is known by all that it says. */
export function ruleKey(rule: Rule): string {
  return JSON.stringify(rule, Object.keys(rule).sort())
}

/** "pinned at 3 modules", "empty" or "at most 2 modules". */
export function describeLimit({ min_modules: least, max_modules: most }: RuleRow): string {
  if (most === 0) return 'empty'
  if (most === undefined) return least === undefined ? 'no limit' : `at least ${counted(least, 'module')}`
  if (least === undefined) return `at most ${counted(most, 'module')}`
  return least === most ? `pinned at ${counted(most, 'module')}` : `${least} to ${counted(most, 'module')}`
}

/** The days of a rule that has no start or no end. A spreadsheet can hold them, and no plan reaches them. */
export const NO_START: IsoDate = '1970-01-05'
export const NO_END: IsoDate = '2099-12-31'

/** "week of 4 Jan 2027", "weeks of 4 Jan to 18 Jan 2027" or "from the week of 4 Jan 2027 on". */
export function describeWeeks({ from, to }: Pick<RuleRow, 'from' | 'to'>): string {
  const [first, last] = [weekOf(from), weekOf(to)]
  if (from <= NO_START) return to >= NO_END ? 'every week' : `through the week of ${formatDate(last)}`
  if (to >= NO_END) return `from the week of ${formatDate(first)} on`
  if (first === last) return `week of ${formatDate(first)}`
  const isOneYear = first.slice(0, 4) === last.slice(0, 4)
  return `weeks of ${isOneYear ? formatDayAndMonth(first) : formatDate(first)} to ${formatDate(last)}`
}

/** "Mill Lane: pinned at 3 modules, week of 4 Jan 2027" */
export function describeRule(rule: Rule, nameOf: (hubId: string) => string): string {
  switch (rule.kind) {
    case 'hub':
      return `${nameOf(rule.hub_id)}: ${describeLimit(rule)}, ${describeWeeks(rule)}`
    case 'cap':
      return `At most ${counted(rule.modules, 'module')} moved a week`
    case 'no-removals':
      return `No removals until ${formatDate(rule.until)}`
  }
}
