/** A plan in a few lines of plain text. */
import { sum } from 'd3-array'
import { describeEdit, describeTripEdit, editsOf, type Edit } from '../model/edits'
import { arePricedAlike, describeSaving, headlineOf, headlineWeeks, totalsOf } from '../model/headline'
import { msg, sentences, type Message } from '../model/message'
import type { Plan } from '../model/plan'
import { describeRulesCost } from '../model/rules-cost'
import { describeSignature } from '../model/signature'
import { formatNumber } from '../text/format'
import { describeGap } from '../text/gap-text'
import { t } from '../text/say'
import { listUnder, paragraphs, table, wrap, type Words } from './text'
import { gapWithTrips, provenGap, tripTable } from './trip-summary'

const LABEL_WIDTH = 16
const COSTS = ['holding', 'relocation', 'pooling', 'consignment', 'total'] as const

function fact(label: 'cost' | 'no-moves' | 'risk' | 'rules' | 'gap' | 'solved' | 'edited', words: Words): string {
  return wrap(words, t(`cli.plan.${label}.label`).padEnd(LABEL_WIDTH))
}

export function summarisePlan(plan: Plan): string {
  const { weeks, currency, validation: check, method, engine, threads } = plan
  const { cost, saving, overflow_risk: risk } = headlineOf(plan)
  const range = check && msg('cli.plan.cost-range', { low: check.cost.low, high: check.cost.high })
  const { clause } = describeSaving(saving, currency)
  const facts = [
    fact('cost', msg('cli.plan.cost', { cost, currency, range })),
    fact('no-moves', msg('cli.plan.no-moves', { cost: cost + saving.amount, currency, saving: clause })),
    fact('risk', msg('cli.plan.risk', { risk, scenarios: (check ?? plan).scenarios, areFresh: check !== undefined })),
    ...rulesFact(plan),
    fact('gap', gapOf(plan)),
    fact('solved', msg('cli.plan.solved', { seconds: plan.solve_seconds, method, engine, threads })),
  ]
  return paragraphs(
    t('cli.plan.title', { weeks: weeks.length, from: weeks[0].week }),
    weekTable(plan),
    tripTable(plan),
    facts.join('\n'),
    listUnder(t('cli.plan.edits'), editsOf(plan).map(editLine)),
    listUnder(t('cli.assumed'), plan.assumed),
    listUnder(t('cli.warnings'), plan.warnings),
  )
}

function gapOf(plan: Plan): Message {
  const { weeks, scenarios } = plan
  if (weeks.some(({ window }) => window.stop === 'edited')) return msg('cli.plan.gap.edited')
  if (weeks.some(({ trips }) => trips)) return gapWithTrips(plan)
  const headline = headlineOf(plan)
  const { basis, isEdited } = headline
  const values = { proven: provenGap(totalsOf(plan).gap), windows: weeks.length, scenarios }
  if (basis === 'fresh') return msg('cli.plan.gap.checked', { ...values, checked: describeGap(headline) })
  return msg('cli.plan.gap.proven', { ...values, basis, isEdited })
}

function rulesFact(plan: Plan): string[] {
  if (!plan.rules_cost) return []
  const { headline, details } = describeRulesCost(plan.rules_cost, plan)
  return [fact('rules', t('cli.plan.rules', { headline, details: sentences(...details) }).replaceAll('\u00a0', ' '))]
}

function editLine(edit: Edit): Message {
  if (edit.kind !== undefined)
    return sentences(
      msg('trip-ui.in-week', { week: edit.week, what: describeTripEdit(edit, (id) => id) }),
      describeSignature(edit),
    )
  const { week, from, to, modules, was } = edit
  return msg('cli.plan.edit', { week, from, to, modules: modules || was, what: describeEdit(edit) })
}

/** What editing did to the cost and the risk. Where the headlines are on different scenarios, the plans' own are shared. */
export function summariseEdits(edited: Plan, before: Plan): string {
  const isAlike = arePricedAlike(edited, before)
  const [was, now] = [before, edited].map((plan) => headlineOf(isAlike ? plan : { ...plan, validation: undefined }))
  const cost = { amount: Math.abs(now.cost - was.cost), currency: edited.currency, isLess: now.cost < was.cost }
  return fact('edited', msg('cli.plan.edited', { ...cost, was: was.overflow_risk, now: now.overflow_risk, isAlike }))
}

function weekTable(plan: Plan): string {
  const figures = headlineWeeks(plan)
  return table([
    (['week', 'orders', 'modules', ...COSTS] as const).map((column) => t(`cli.column.${column}`)),
    ...plan.weeks.map(({ week, moves }, at) => [
      week,
      String(moves.length),
      String(sum(moves, ({ modules }) => modules)),
      ...COSTS.map((kind) => formatNumber(figures[at].cost[kind], 2)),
    ]),
  ])
}
