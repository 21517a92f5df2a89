/** A plan in a few lines of plain text. */
import { describeEdit } from '../jobs/edits/edit-file'
import { counted } from '../model/problems'
import { arePricedAlike, checkOf, headlineOf, headlineWeeks, totalsOf } from '../model/headline'
import { describeGap } from '../text/gap-text'
import type { Plan, Saving } from '../model/plan'
import { describeRulesCost } from '../model/rules-cost'
import { listUnder, table, wrap } from './text'
import { say, worded } from '../text/say'

export function money(amount: number): string {
  return amount.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })
}

function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals)}%`
}

/** Rounded up, so that the claim stays true. */
export function gapText(gap: number): string {
  return `${(Math.ceil(1e5 * gap - 1e-4) / 1000 + 0).toFixed(3)}%`
}

export function summarisePlan(plan: Plan): string {
  const { weeks, currency } = plan
  const { cost, saving, overflow_risk } = headlineOf(plan)
  const check = checkOf(plan)
  const threads = counted(plan.threads, 'thread')
  const range = check ? ` (${money(check.cost.low)} to ${money(check.cost.high)}, with 95% confidence)` : ''
  const scenarios = check
    ? `${counted(check.scenarios, 'fresh scenario')} that the plan has not seen`
    : counted(plan.scenarios, 'scenario')
  const facts = [
    ['Expected cost', `${money(cost)} ${currency}${range}`],
    ['Moving nothing', `${money(cost + saving.amount)} ${currency}: ${describeSaving(saving)}`],
    ['Overflow risk', `${percent(overflow_risk, 2)} of hub-days, over ${scenarios}`],
    ...(plan.rules_cost ? [['Rules', describeRules(plan.rules_cost, plan)]] : []),
    ['Gap', gapLine(plan)],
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

function gapLine(plan: Plan): string {
  if (plan.weeks.some(({ window }) => window.stop === 'edited')) return 'none is proven, as the plan was edited by hand'
  const headline = headlineOf(plan)
  const proven = gapText(totalsOf(plan).gap)
  const everyWindow = plan.weeks.length > 1 ? ', in every window' : ''
  const own = `for its own ${counted(plan.scenarios, 'scenario')}`
  if (headline.basis === 'fresh') return `${say(describeGap(headline))}${everyWindow}; proven within ${proven} ${own}`
  const best = headline.basis === 'given' ? 'the best possible plan' : `the best plan ${own}`
  return `within ${proven} of ${best}${headline.isEdited ? ' that keeps the edits' : ''}${everyWindow}`
}

function describeRules(...costAndPlan: Parameters<typeof describeRulesCost>): string {
  const { headline, details } = worded(describeRulesCost(...costAndPlan))
  return `${headline}. ${details.join(' ')}`.replaceAll('\u00a0', ' ')
}

function editLine(edit: NonNullable<Plan['edits']>[number]): string {
  return `${edit.week}, ${edit.from} to ${edit.to}, ${counted(edit.modules || edit.was, 'module')}. ${say(describeEdit(edit))}`
}

/** What editing did to the cost and the risk. Where the headlines are on different scenarios, the plans' own are shared. */
export function summariseEdits(edited: Plan, before: Plan): string {
  const isAlike = arePricedAlike(edited, before)
  const [was, now] = [before, edited].map((plan) => headlineOf(isAlike ? plan : { ...plan, validation: undefined }))
  const more = now.cost - was.cost
  return wrap(
    `${money(Math.abs(more))} ${edited.currency} ${more < 0 ? 'less' : 'more'} than the plan before; overflow risk ` +
      `from ${percent(was.overflow_risk, 2)} to ${percent(now.overflow_risk, 2)}` +
      (isAlike ? '' : ', on the scenarios that it was made from'),
    'Edited plan'.padEnd(16),
  )
}

/** Never a bare negative saving: a plan that is behind says what it costs now, and when that comes back. */
function describeSaving(saving: Saving): string {
  const { amount, share, one_off_cost, weekly_saving, repays_in_week } = saving
  if (amount === 0) return 'the plan costs the same'
  if (amount > 0) return `the plan saves ${money(amount)} (${percent(share)})`
  const moves = `the plan's moves cost ${money(one_off_cost)} once`
  if (repays_in_week !== null)
    return `${moves}, then save ${money(weekly_saving)} a week, and repay in week ${repays_in_week}`
  const weekly = `${one_off_cost > 0 ? 'it' : 'the plan'} costs ${money(Math.abs(weekly_saving))} a week more to run`
  const cause = saving.breaks_limits ? ', but moving nothing would break a rule or limit' : ''
  return `${one_off_cost > 0 ? `${moves} and do not repay; ` : ''}${weekly}${cause}`
}

function weekTable(plan: Plan): string {
  const costs = headlineWeeks(plan).map(({ cost }) => [
    cost.holding,
    cost.relocation,
    cost.pooling,
    cost.consignment,
    cost.total,
  ])
  const rows = [
    ['Week', 'Orders', 'Modules', 'Holding', 'Moves', 'Pooling', 'Consigned', 'Total'],
    ...plan.weeks.map(({ week, moves }, at) => [
      week,
      String(moves.length),
      String(moves.reduce((sum, move) => sum + move.modules, 0)),
      ...costs[at].map(money),
    ]),
  ]
  return table(rows)
}
