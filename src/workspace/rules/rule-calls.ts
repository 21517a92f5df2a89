import type { CheckedRequest } from '../../api/contract'
import type { RuleBook, RuleCheck } from '../../api/rules'
import { weekOf, type Week } from '../../model/calendar'
import type { Conflict } from '../../model/conflict'
import { formatWeek } from '../../text/format'
import { isOpenIn, type Network } from '../../model/network'
import { counted } from '../../model/problems'
import { isInForce, ruleKey, rulesOf, withRules, type Rule } from '../../model/rules'
import { withoutDemands } from '../../solver/conflicts/find-conflict'
import { conflictAhead } from '../../solver/conflicts/over-time'
import { networkOf, nextWeekOf, tablesOf } from '../networks/current'
import { saveTables } from '../networks/save-tables'
import { write, type Context } from '../service/context'
import { found } from '../service/failures'
import { positionOf, stockDigest } from '../stock/ledger'

/** The screens ask again after every change, and a network is the same object until its tables change. */
const lastForeseen = new WeakMap<Network, { key: string; conflict: Conflict | null }>()

function foreseen(context: Context, networkId: number, network: Network): Conflict | null {
  const { expected, isKnown } = positionOf(context, networkId)
  const week = nextWeekOf(context, networkId)
  const key = week + stockDigest(expected, isKnown)
  if (lastForeseen.get(network)?.key !== key) {
    const start = Int32Array.from(network.sites, ({ id }) => expected.get(id) ?? 0)
    const conflict = conflictAhead(network, week, start, !isKnown)
    lastForeseen.set(network, { key, conflict: conflict ? withoutDemands(conflict) : null })
  }
  return lastForeseen.get(network)!.conflict
}

/** With `next` in the place of `old`. Either may be missing. */
function replacing(rules: readonly Rule[], old: Rule | undefined, next: Rule | undefined): Rule[] {
  const place = old ? rules.findIndex((rule) => ruleKey(rule) === ruleKey(old)) : rules.length
  if (old) found(rules[place], 'That rule')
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
  return { rules: rulesOf(network), conflict: foreseen(context, networkId, network) }
}

export function checkRule(context: Context, { networkId, rule, replaces }: CheckedRequest<'checkRule'>): RuleCheck {
  const network = networkOf(context, networkId)
  return {
    conflict: foreseen(context, networkId, withRules(network, replacing(rulesOf(network), replaces, rule))),
    cautions: cautionsAbout(network, rule, nextWeekOf(context, networkId)),
  }
}

function cautionsAbout({ hubs }: Network, rule: Rule, next: Week): string[] {
  if (!isInForce(rule, next)) return [`It ends before the ${formatWeek(next)}, which is the next to be planned.`]
  if (rule.kind !== 'hub') return []
  const hub = found(
    hubs.find(({ id }) => id === rule.hub_id),
    `The hub "${rule.hub_id}"`,
  )
  const { min_modules: least = 0, max_modules: most = least } = rule
  const cautions = [
    least > 0 &&
      ![rule.from, rule.to].every((date) => isOpenIn(hub, weekOf(date))) &&
      `${hub.name} is not open in all these weeks. While closed it holds no modules, whatever the rule.`,
    most > hub.max_modules &&
      `${hub.name} usually has room for ${counted(hub.max_modules, 'module')}. This rule overrides that.`,
    (rule.min_modules ?? most) < hub.min_modules &&
      `${hub.name} usually has at least ${counted(hub.min_modules, 'module')}. This rule overrides that.`,
    rule.max_modules === 0 &&
      'Its parcels still come, and go to neighbours or shops. If they will not come, add a closure under Demand › Events.',
  ]
  return cautions.filter((caution) => caution !== false)
}

export function saveRule(context: Context, { networkId, rule, replaces }: CheckedRequest<'saveRule'>): void {
  change(context, networkId, replaces, rule)
}

export function deleteRule(context: Context, { networkId, rule }: CheckedRequest<'deleteRule'>): void {
  change(context, networkId, rule, undefined)
}
