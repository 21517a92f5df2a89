import type { CheckedRequest } from '../../api/contract'
import type { RuleBook, RuleCheck } from '../../api/rules'
import { weekOf, type Week } from '../../model/calendar'
import type { Conflict } from '../../model/conflict'
import { msg, type Message } from '../../model/message'
import { isOpenIn, type Network } from '../../model/network'
import { isInForce, ruleKey, rulesOf, withRules, type Rule } from '../../model/rules'
import { foreseenConflict } from '../../planning/foreseen-conflict'
import { networkOf, nextWeekOf, tablesOf } from '../networks/current'
import { saveTables } from '../networks/save-tables'
import { write, type Context } from '../service/context'
import { found } from '../service/failures'
import { stockPositionOf, stockDigest } from '../stock/ledger'

/** The screens ask again after every change, and a network is the same object until its tables change. */
const lastConflicts = new WeakMap<Network, { key: string; conflict: Conflict | null }>()

function upcomingConflict(context: Context, networkId: number, network: Network): Conflict | null {
  const stock = stockPositionOf(context, networkId)
  const week = nextWeekOf(context, networkId)
  const key = week + stockDigest(stock.expected, stock.isKnown)
  if (lastConflicts.get(network)?.key !== key) {
    lastConflicts.set(network, { key, conflict: foreseenConflict(network, week, stock) })
  }
  return lastConflicts.get(network)!.conflict
}

/** With `next` in the place of `old`. Either may be missing. */
function replacing(rules: readonly Rule[], old: Rule | undefined, next: Rule | undefined): Rule[] {
  const place = old ? rules.findIndex((rule) => ruleKey(rule) === ruleKey(old)) : rules.length
  if (old) found(rules[place], msg('missing.rule'))
  const changed = rules.toSpliced(place, 1, ...(next ? [next] : []))
  return changed.filter((rule) => rule === next || rule.kind === 'hub' || rule.kind !== next?.kind)
}

function change(context: Context, networkId: number, old: Rule | undefined, next: Rule | undefined): void {
  write(context, networkId, () => {
    const tables = tablesOf(context, networkId)
    const { rules, settings } = withRules(tables, replacing(rulesOf(tables), old, next))
    saveTables(context, networkId, { rules, settings })
  })
}

export function listRules(context: Context, { networkId }: CheckedRequest<'listRules'>): RuleBook {
  const network = networkOf(context, networkId)
  return { rules: rulesOf(network), conflict: upcomingConflict(context, networkId, network) }
}

export function checkRule(context: Context, { networkId, rule, replaces }: CheckedRequest<'checkRule'>): RuleCheck {
  const network = networkOf(context, networkId)
  return {
    conflict: upcomingConflict(context, networkId, withRules(network, replacing(rulesOf(network), replaces, rule))),
    cautions: cautionsAbout(network, rule, nextWeekOf(context, networkId)),
  }
}

function cautionsAbout({ hubs }: Network, rule: Rule, next: Week): Message[] {
  if (!isInForce(rule, next)) return [msg('rule-check.already-over', { week: next })]
  if (rule.kind !== 'hub') return []
  const named = hubs.find(({ id }) => id === rule.hub_id)
  const hub = found(named, msg('missing.hub', { id: rule.hub_id }))
  const { name } = hub
  const { min_modules: least = 0, max_modules: most = least } = rule
  const cautions = [
    least > 0 &&
      ![rule.from, rule.to].every((date) => isOpenIn(hub, weekOf(date))) &&
      msg('rule-check.hub-closed', { name }),
    most > hub.max_modules && msg('rule-check.over-maximum', { name, count: hub.max_modules }),
    (rule.min_modules ?? most) < hub.min_modules && msg('rule-check.under-minimum', { name, count: hub.min_modules }),
    rule.max_modules === 0 && msg('rule-check.parcels-still-come'),
  ]
  return cautions.filter((caution) => caution !== false)
}

export function saveRule(context: Context, { networkId, rule, replaces }: CheckedRequest<'saveRule'>): void {
  change(context, networkId, replaces, rule)
}

export function deleteRule(context: Context, { networkId, rule }: CheckedRequest<'deleteRule'>): void {
  change(context, networkId, rule, undefined)
}
