/** Plans several variants of a network on the same scenarios, and says what each saves. */
import type { Message } from '../../model/message'
import { formatMoney, formatShare } from '../../text/format'
import type { Network } from '../../model/network'
import type { Plan, Saving } from '../../model/plan'
import { counted } from '../../model/problems'
import { scenarioProbabilities } from '../../model/scenarios'
import { sum } from '../../model/statistics'
import type { StudyColumn } from '../../model/study'
import { stopDensities } from '../../solver/operations'
import { sampleOf, spanOf, type Sample, type Span } from '../sample'
import type { SettledOptions, StudyCase, StudyContext } from '../study'
import { deployed, planVariant, shortfallWarnings, WEEK_TIME_LIMIT } from '../variants'

export interface Variant {
  /** For progress. It must tell this variant from any other that a study might plan on the same case. */
  readonly label: string
  /** Variants that share this object share a first deployment. */
  readonly network: Network
  readonly lookahead: number
}

/** A plan's figures, as `results.json` has them. Travel is for a week, and costs for all the weeks. */
export type Figures = ReturnType<typeof figuresOf>

export interface VariantResult {
  readonly figures: Figures
  readonly savings: Plan['savings']
  readonly scenarios: number
  readonly warnings: readonly Message[]
}

export async function compareVariants(
  subject: StudyCase,
  variants: readonly Variant[],
  options: SettledOptions,
  context: StudyContext,
): Promise<{ span: Span; outcomes: VariantResult[]; warnings: Message[] }> {
  const span = spanOf(subject, options)
  const longest = Math.max(...variants.map(({ lookahead }) => lookahead))
  const starts = new Map<Network, Network>()
  const outcomes: VariantResult[] = []
  let sample: Sample | undefined
  context.expectSteps(variants.length)
  for (const { label, network, lookahead } of variants) {
    const outcome = await context.step(label, { longest }, async (tell) => {
      sample ??= sampleOf(subject, span, { lookahead: longest, seed: options.seed, isRolling: true })
      const start =
        starts.get(network) ??
        (await deployed(
          withDensities(network, subject, sample),
          sample,
          options,
          context,
          options.parameters[WEEK_TIME_LIMIT.name],
        ))
      starts.set(network, start)
      const plan = await planVariant({ network: start, lookahead }, sample, options, context, tell)
      return { figures: figuresOf(plan), savings: plan.savings, scenarios: plan.scenarios, warnings: plan.warnings }
    })
    outcomes.push(outcome)
  }
  const gaps = variants.map(({ label }, at) => ({ label, gap: outcomes[at].figures.gap }))
  return { span, outcomes, warnings: [...shortfallWarnings(gaps, options), ...unfairnessWarnings(outcomes)] }
}

function unfairnessWarnings(outcomes: readonly VariantResult[]): string[] {
  if (!outcomes.some(({ savings }) => savings.static.amount < 0 && savings.static.repays_in_week === null)) return []
  return [
    'Some plans never catch up with static sizing. That yardstick gives every hub all the modules that it needs, for no ' +
      'moving cost, while a plan must keep to the limits on hubs, the fleet and moves, and pay for what does not fit.',
  ]
}

/** Stop densities that the hubs lack come from all the demand, as in a plan, and so are the same in the opening week. */
function withDensities(network: Network, { demand }: StudyCase, sample: Sample): Network {
  const scenarios = demand.kind === 'scenarios' ? demand.scenarios : sample.scenarios
  const densities = stopDensities(network, scenarios, scenarioProbabilities(scenarios.names, network.settings))
  const hubs = network.hubs.map((hub, at) => ({ ...hub, stop_density: densities[at] }))
  return { ...network, hubs, sites: [...hubs, ...network.depots] }
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- `Figures` is this object's type.
function figuresOf(plan: Plan) {
  const { weeks } = plan
  return {
    total_cost: plan.total_cost,
    static_cost: plan.static_cost,
    no_moves_cost: plan.no_moves_cost,
    capacity: plan.capacity,
    static_capacity: plan.static_capacity,
    relocation_share: plan.relocation_share,
    cost_savings: plan.savings.static.share,
    capacity_savings: plan.capacity_savings,
    relocation_potential: plan.relocation_potential,
    overflow_risk: plan.overflow_risk,
    holding_cost: sum(weeks.map(({ cost }) => cost.holding)),
    relocation_cost: sum(weeks.map(({ cost }) => cost.relocation)),
    pooling_cost: sum(weeks.map(({ cost }) => cost.pooling)),
    consignment_cost: sum(weeks.map(({ cost }) => cost.consignment)),
    courier_km: sum(weeks.map(({ extra_km }) => extra_km.couriers)) / weeks.length,
    rider_km: sum(weeks.map(({ extra_km }) => extra_km.riders)) / weeks.length,
    gap: Math.max(...weeks.map(({ window }) => window.gap)),
  }
}

export const COLUMNS = {
  poolingKm: { key: 'pooling_km', label: 'Pooling distance', unit: 'km' },
  lookahead: { key: 'lookahead', label: 'Lookahead', unit: 'weeks' },
  totalCost: { key: 'total_cost', label: 'Total cost', unit: 'money' },
  capacity: { key: 'capacity', label: 'Capacity', unit: 'modules' },
  relocationShare: { key: 'relocation_share', label: 'Moved each week', unit: 'share' },
  costSavings: { key: 'cost_savings', label: 'Cost saved', unit: 'share' },
  capacitySavings: { key: 'capacity_savings', label: 'Capacity saved', unit: 'share' },
} as const satisfies Record<string, StudyColumn>

/** Where a plan's cost goes. */
export const COST_COLUMNS: readonly StudyColumn[] = [
  { key: 'holding_cost', label: 'Holding', unit: 'money' },
  { key: 'relocation_cost', label: 'Moves', unit: 'money' },
  { key: 'pooling_cost', label: 'Pooling', unit: 'money' },
  { key: 'consignment_cost', label: 'Consignment', unit: 'money' },
  COLUMNS.totalCost,
  { key: 'overflow_risk', label: 'Overflow risk', unit: 'share', decimals: 2 },
]

/** The rest of a sentence about a plan: "saves 1,200 USD (12%) against static sizing". */
export function savingPhrase(saving: Saving, yardstick: string, currency: string): string {
  const money = (amount: number): string => formatMoney(Math.abs(amount), currency)
  if (saving.amount > 0) return `saves ${money(saving.amount)} (${formatShare(saving.share, 1)}) against ${yardstick}`
  if (saving.amount === 0) return `costs the same as ${yardstick}`
  const behind = `costs ${money(saving.amount)} more than ${yardstick}`
  if (saving.repays_in_week === null) return `${behind}, and never catches up`
  return (
    `${behind} at first: its moves cost ${money(saving.one_off_cost)} once, save ${money(saving.weekly_saving)} ` +
    `a week, and repay in week ${saving.repays_in_week}`
  )
}

/** The notes that every comparison of plans needs. */
export function comparisonNotes(
  { network }: StudyCase,
  outcomes: readonly VariantResult[],
  { gap }: SettledOptions,
): string[] {
  return [
    'Savings are against static sizing: each hub holds, in every week, the most modules that it needs in any scenario, ' +
      'and nothing is moved or pooled.',
    'Capacity is the most modules at hubs in any week. Pooling takes parcels that do not fit to a neighbouring hub. ' +
      'Lookahead is how many further weeks each weekly decision weighs.',
    'Moved each week is the modules moved in an average week, as a share of capacity. Consignment is leaving parcels ' +
      'that fit nowhere with a shop, and overflow risk is the share of days on which a hub has to.',
    `Every plan is made and priced on the same ${counted(outcomes[0].scenarios, 'scenario')} of demand, so these are ` +
      `planned costs, and real weeks may cost more. Each week is solved to within ${formatShare(Math.max(gap, ...outcomes.map(({ figures }) => figures.gap)), 2)} of the best.`,
    network.isStockKnown
      ? 'Every plan starts from the modules that the hubs hold now.'
      : 'The hub list has no stock, so each plan starts from the best stock for the week before, or for the first ' +
        'week if the demand starts there.',
  ]
}
