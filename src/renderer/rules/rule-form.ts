/** A rule as the fields of its form, and back. */
import { range } from 'd3-array'
import { z } from 'zod'
import { accepts } from '../../model/accepts'
import { addWeeks, dateOf, dayOf, weekOf, type Week } from '../../model/calendar'
import { msg } from '../../model/message'
import { NO_END, type HubRule, type Rule } from '../../model/rules'
import { calendarEntrySchema, kinds } from '../../model/settings'
import { choicesOf } from '../plan/wording'
import { formatDate, t, type Choice, type FieldSpec } from '../ui'

export const HUB_EFFECTS = choicesOf('rule-ui.effect', ['pin', 'minimum', 'maximum', 'range', 'empty'])

export type HubRuleEffect = (typeof HUB_EFFECTS)[number]['value']
type Effect = HubRuleEffect | 'cap' | 'no-removals' | 'calendar'

/** What is known of a new rule when its form opens. */
export interface RuleDraft {
  readonly effect: Effect
  readonly hubId?: string
  readonly week?: Week
  readonly modules?: number
}

export const RULE_FIELDS = {
  hub_id: { label: t('ui.hub') },
  modules: { label: t('ui.modules'), unit: t('ui.unit.modules') },
  upTo: { label: t('rule-ui.at-most'), unit: t('ui.unit.modules') },
  first: { label: t('rule-ui.first-week') },
  last: { label: t('rule-ui.last-week') },
  until: { label: t('rule-ui.until'), kind: 'date', help: t('rule-ui.until-help') },
  from: { label: t('rule-ui.first-day'), kind: 'date' },
  to: { label: t('rule-ui.last-day'), kind: 'date' },
  max_moved_per_week: {
    label: t('rule-ui.calendar-cap'),
    unit: t('rule-ui.modules-a-week'),
    help: t('rule-ui.calendar-cap-help'),
  },
  crews: { label: t('setting.crews.label'), help: t('rule-ui.calendar-crews-help') },
} satisfies Record<string, FieldSpec>

type Values = Partial<Record<keyof typeof RULE_FIELDS, string | number>>

export function effectOf(rule: Rule): Effect {
  if (rule.kind !== 'hub') return rule.kind
  const { min_modules: least, max_modules: most } = rule
  if (most === undefined) return 'minimum'
  return most === 0 ? 'empty' : least === undefined ? 'maximum' : least === most ? 'pin' : 'range'
}

const lastWeekOf = ({ to }: HubRule): Week => (to >= NO_END ? NO_END : weekOf(to))

export function valuesOf(rule: Rule): Values {
  if (rule.kind === 'cap') return { modules: rule.modules }
  if (rule.kind === 'no-removals') return { until: rule.until }
  if (rule.kind === 'calendar')
    return { from: rule.from, to: rule.to, max_moved_per_week: rule.max_moved_per_week, crews: rule.crews }
  const { hub_id, min_modules, max_modules: upTo, from } = rule
  return { hub_id, modules: min_modules ?? upTo, upTo, first: weekOf(from), last: lastWeekOf(rule) }
}

/** Reads the fields as an unsigned rule. An `old` rule keeps its exact days unless its weeks are changed. */
export function schemaFor(effect: Effect, old?: Rule): z.ZodType<Rule> {
  const { modules: count, date } = kinds
  if (effect === 'cap') return z.object({ modules: count }).transform(({ modules }) => ({ kind: effect, modules }))
  if (effect === 'no-removals') return z.object({ until: date }).transform(({ until }) => ({ kind: effect, until }))
  if (effect === 'calendar') {
    const { from, to, max_moved_per_week, crews } = calendarEntrySchema.shape
    return z
      .object({ from, to, max_moved_per_week, crews })
      .refine((entry) => entry.from <= entry.to, { path: ['to'], ...accepts(msg('accepts.dates-in-order')) })
      .refine((entry) => (entry.max_moved_per_week ?? entry.crews) !== undefined, {
        path: ['max_moved_per_week'],
        ...accepts(msg('rule-ui.accepts-calendar')),
      })
      .refine((entry) => entry.max_moved_per_week !== 0 || !entry.crews, {
        path: ['max_moved_per_week'],
        ...accepts(msg('rule-ui.accepts-moves-for-crews')),
      })
      .transform((entry) => ({ kind: effect, ...entry }))
  }
  const unused = z.unknown().transform(() => 0)
  const was = old?.kind === 'hub' ? old : undefined
  return z
    .object({
      hub_id: z.string(accepts(msg('rule-ui.accepts-hub'))),
      modules: effect === 'empty' ? unused : count,
      upTo: effect === 'range' ? count : unused,
      first: date,
      last: date,
    })
    .refine(({ first, last }) => first <= last, { path: ['last'], ...accepts(msg('rule-ui.accepts-later-week')) })
    .refine(({ modules, upTo }) => effect !== 'range' || modules <= upTo, {
      path: ['upTo'],
      ...accepts(msg('rule-ui.accepts-over-minimum')),
    })
    .transform(({ hub_id, modules, upTo, first, last }): Rule => {
      const isSameSpan = was && weekOf(was.from) === first && lastWeekOf(was) === last
      return {
        kind: 'hub',
        hub_id,
        from: isSameSpan ? was.from : first,
        to: isSameSpan ? was.to : last === NO_END ? last : dateOf(dayOf(last) + 6),
        min_modules: effect === 'maximum' || effect === 'empty' ? undefined : modules,
        max_modules: effect === 'minimum' ? undefined : effect === 'range' ? upTo : modules,
      }
    })
}

const WEEKS_OFFERED = 60

/** A little over a year of weeks from `first`, and any `others` that a rule already names. */
export function weekChoices(first: Week, ...others: readonly Week[]): Choice<string>[] {
  const weeks = range(WEEKS_OFFERED).map((ahead) => addWeeks(first, ahead))
  return [...new Set([...weeks, ...others])]
    .sort()
    .map((week) => ({ value: week, label: week === NO_END ? t('rule-ui.no-end') : formatDate(week) }))
}
