import type { Week } from '../../model/calendar'
import { msg, type Message } from '../../model/message'
import { InputError, nearestName } from '../../model/problems'
import { describeRule, rulesOf, withRules, type Rule } from '../../model/rules'
import type { GivenSettings } from '../../model/settings'
import type { NetworkTables, RuleRow } from '../../model/tables'
import { digestOf } from '../../planning/digest'

/** A case's tables with the rules of the command line. A setting that `overrides` gives loses the case's signature. */
export function withAddedRules(
  tables: NetworkTables,
  added: readonly Rule[] = [],
  overrides: GivenSettings = {},
): NetworkTables {
  if (added.length === 0 && !tables.settings.signatures) return tables
  const ids = tables.hubs.map(({ hub_id }) => hub_id)
  for (const rule of added) {
    if (rule.kind !== 'hub' || ids.includes(rule.hub_id)) continue
    const meant = tables.hubs.find(({ name }) => name === rule.hub_id)?.hub_id ?? nearestName(rule.hub_id, ids)
    throw new InputError(msg('case-input.rule-of-unknown-hub', { id: rule.hub_id, meant }))
  }
  const own = rulesOf(tables).map((rule): Rule => {
    if (rule.kind === 'hub' || overrides.signatures) return rule
    const isOverridden = (rule.kind === 'cap' ? 'max_moved_per_week' : 'no_removals_until') in overrides
    return isOverridden ? { ...rule, by: undefined, date: undefined, note: undefined } : rule
  })
  const known = new Set(own.map(digestOf))
  return withRules(tables, [...own, ...added.filter((rule) => !known.has(digestOf(rule)))])
}

/** A case may keep its old rules, but one that was just typed and is already over has a wrong date. */
export function pastRuleWarnings(added: readonly RuleRow[], firstWeek: Week): Message[] {
  return added
    .filter(({ to }) => to < firstWeek)
    .map((row) => describeRule({ kind: 'hub', ...row }, (id) => id))
    .map((rule) => msg('case-input.rule-is-over', { week: firstWeek, rule }))
}
