/** A plan in a few lines of plain text. */
import { describeEdit } from '../app/edits/edit-file'
import { counted } from '../app/input'
import type { Plan, Saving, Validation } from '../app/plan/plan-terms'
import { describeRulesCost } from '../app/rules/rule-terms'
import { listUnder, table, wrap } from './text'

export function money(amount: number): string {
  return amount.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`
}

/** Rounded up, so that the claim stays true. */
export function gapText(gap: number): string {
  return `${(Math.ceil(1e5 * gap - 1e-4) / 1000 + 0).toFixed(3)}%`
}

export function summarisePlan(plan: Plan): string {
  const { weeks, currency, savings } = plan
  const gap = Math.max(...weeks.map(({ window }) => window.gap))
  const threads = counted(plan.threads, 'thread')
  const proven = `within ${gapText(gap)} of the best possible plan${plan.edits?.length ? ' that keeps the edits' : ''}${weeks.length > 1 ? ', in every window' : ''}`
  const facts = [
    ['Expected cost', `${money(plan.total_cost)} ${currency}`],
    ['Moving nothing', `${money(plan.no_moves_cost)} ${currency}: ${describeSaving(savings.no_moves)}`],
    ['Static sizing', `${money(plan.static_cost)} ${currency}: ${describeSaving(savings.static)}`],
    [
      'Overflow risk',
      `${(100 * plan.overflow_risk).toFixed(2)}% of hub-days, over ${counted(plan.scenarios, 'scenario')}`,
    ],
    ...(plan.validation ? [['Fresh scenarios', describeValidation(plan.validation, currency)]] : []),
    ...(plan.rules_cost ? [['Rules', describeRules(plan.rules_cost, plan)]] : []),
    [
      'Gap',
      weeks.some(({ window }) => window.stop === 'edited') ? 'none is proven, as the plan was edited by hand' : proven,
    ],
    ['Solved in', `${plan.solve_seconds.toFixed(2)} s (${plan.method} method, ${plan.engine} HiGHS, ${threads})`],
  ]
  return [
    `Plan for ${counted(weeks.length, 'week')} from ${weeks[0].week}`,
    weekTable(plan),
    facts.map(([label, text]) => wrap(text, label.padEnd(16))).join('\n'),
    listUnder('Edits', (plan.edits ?? []).map(editLine)),
    listUnder('Assumed', plan.assumed),
    listUnder('Warnings', plan.warnings),
  ]
    .filter(Boolean)
    .join('\n\n')
}

function describeRules(...costAndPlan: Parameters<typeof describeRulesCost>): string {
  const { headline, details } = describeRulesCost(...costAndPlan)
  return `${headline}. ${details.join(' ')}`.replaceAll('\u00a0', ' ')
}

function editLine(edit: NonNullable<Plan['edits']>[number]): string {
  return `${edit.week}, ${edit.from} to ${edit.to}, ${counted(edit.modules || edit.was, 'module')}. ${describeEdit(edit)}`
}

/** What editing did to the cost and the risk. */
export function summariseEdits(edited: Plan, before: Plan): string {
  const more = edited.total_cost - before.total_cost
  const [from, to] = [before, edited].map(({ overflow_risk }) => `${(100 * overflow_risk).toFixed(2)}%`)
  return wrap(
    `${money(Math.abs(more))} ${edited.currency} ${more < 0 ? 'less' : 'more'} than the plan before; overflow risk from ${from} to ${to}`,
    'Edited plan'.padEnd(16),
  )
}

function describeValidation({ scenarios, cost, overflow_risk: risk }: Validation, currency: string): string {
  const [mean, low, high] = [risk.mean, risk.low, risk.high].map((share) => `${(100 * share).toFixed(2)}%`)
  return (
    `${money(cost.mean)} ${currency} (${money(cost.low)} to ${money(cost.high)}) and an overflow risk of ${mean} ` +
    `(${low} to ${high}), over ${scenarios} that the plan has not seen. The ranges are the sampling error, at 95%`
  )
}

/** Never a bare negative saving: a plan that is behind says what it costs now, and when that comes back. */
function describeSaving({ amount, share, one_off_cost, weekly_saving, repays_in_week }: Saving): string {
  if (amount === 0) return 'the plan costs the same'
  if (amount > 0) return `the plan saves ${money(amount)} (${percent(share)})`
  const moves = `the plan's moves cost ${money(one_off_cost)} once`
  if (repays_in_week !== null)
    return `${moves}, then save ${money(weekly_saving)} a week, and repay in week ${repays_in_week}`
  const weekly = `${one_off_cost > 0 ? 'it' : 'the plan'} costs ${money(Math.abs(weekly_saving))} a week more to run`
  const cause = 'as this yardstick need not keep to the limits on stock, the fleet or the moves'
  return `${one_off_cost > 0 ? `${moves} and do not repay; ` : ''}${weekly}, ${cause}`
}

function weekTable({ weeks }: Plan): string {
  const rows = [
    ['Week', 'Orders', 'Modules', 'Holding', 'Moves', 'Pooling', 'Consigned', 'Total'],
    ...weeks.map(({ week, moves, cost }) => [
      week,
      String(moves.length),
      String(moves.reduce((sum, move) => sum + move.modules, 0)),
      ...[cost.holding, cost.relocation, cost.pooling, cost.consignment, cost.total].map(money),
    ]),
  ]
  return table(rows)
}
