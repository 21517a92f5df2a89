/** Plans several variants of a network on the same scenarios, and says what each saves. */
import { sum } from 'd3-array'
import { msg, type Message } from '../../model/message'
import type { Network } from '../../model/network'
import type { Plan, Saving } from '../../model/plan'
import { scenarioProbabilities } from '../../model/scenarios'
import type { StudyRow } from '../../model/study'
import { stopDensities } from '../../solver/operations'
import { applicable } from '../findings'
import { sampleOf, spanOf, type StudySample, type StudySpan } from '../sample'
import type { ResolvedOptions, StudyCase, StudyContext } from '../study-interface'
import { deployed, largestGap, planVariant, shortfallWarnings, WEEK_TIME_LIMIT, withSites } from '../variants'

interface Variant<Fields> {
  /** Its step is remembered under this, so it must differ from that of any other variant of the same case. */
  readonly label: Message
  /** What identifies its row in the results. */
  readonly fields: Fields
  /** Variants that share this object share a first deployment. */
  readonly network: Network
  readonly lookahead: number
}

/** A plan's figures, as `results.json` has them. Travel is for a week, and costs for all the weeks. */
export type VariantFigures = ReturnType<typeof figuresOf>

export interface VariantResult extends Pick<Plan, 'savings' | 'scenarios' | 'warnings'> {
  readonly figures: VariantFigures
}

interface VariantComparison<Fields> {
  readonly span: StudySpan
  readonly outcomes: VariantResult[]
  readonly rows: (Fields & VariantFigures & Pick<Saving, 'one_off_cost' | 'weekly_saving' | 'repays_in_week'>)[]
  /** The notes and warnings that every comparison has. */
  readonly notes: Message[]
  readonly warnings: Message[]
}

export async function compareVariants<Fields extends StudyRow>(
  subject: StudyCase,
  variants: readonly Variant<Fields>[],
  options: ResolvedOptions,
  context: StudyContext,
): Promise<VariantComparison<Fields>> {
  const span = spanOf(subject, options)
  const longest = Math.max(...variants.map(({ lookahead }) => lookahead))
  const timeLimit = options.parameters[WEEK_TIME_LIMIT.name]
  const starts = new Map<Network, Network>()
  const outcomes: VariantResult[] = []
  let sample: StudySample | undefined
  context.expectSteps(variants.length)
  for (const { label, network, lookahead } of variants) {
    const outcome = await context.step(label, { longest }, async (report) => {
      sample ??= sampleOf(subject, span, { lookahead: longest, seed: options.seed, isRolling: true })
      const start =
        starts.get(network) ??
        (await deployed(withDensities(network, subject, sample), sample, options, context, timeLimit))
      starts.set(network, start)
      const plan = await planVariant({ network: start, lookahead }, sample, options, context, report)
      return { figures: figuresOf(plan), savings: plan.savings, scenarios: plan.scenarios, warnings: plan.warnings }
    })
    outcomes.push(outcome)
  }
  const rows = outcomes.map(({ figures, savings }, at) => {
    const { one_off_cost, weekly_saving, repays_in_week } = savings.static
    return { ...variants[at].fields, ...figures, one_off_cost, weekly_saving, repays_in_week }
  })
  const gaps = variants.map(({ label }, at) => ({ label, gap: rows[at].gap }))
  const widestGap = Math.max(options.gap, ...rows.map(({ gap }) => gap))
  const notes = [
    msg('paper.note.static-sizing'),
    msg('paper.note.capacity'),
    msg('paper.note.moved'),
    msg('paper.note.scenarios', { count: outcomes[0].scenarios, gap: widestGap }),
    msg(subject.network.isStockKnown ? 'paper.note.own-stock' : 'paper.note.assumed-stock'),
  ]
  const neverRepays = outcomes.some(
    ({ savings }) => savings.static.amount < 0 && savings.static.repays_in_week === null,
  )
  const warnings = applicable([...shortfallWarnings(gaps, options.gap), neverRepays && msg('paper.never-catches-up')])
  return { span, outcomes, rows, notes, warnings }
}

/** Stop densities that the hubs lack come from all the demand, as in a plan, and so are the same in the opening week. */
function withDensities(network: Network, { demand }: StudyCase, sample: StudySample): Network {
  const scenarios = demand.kind === 'scenarios' ? demand.scenarios : sample.scenarios
  const densities = stopDensities(network, scenarios, scenarioProbabilities(scenarios.names, network.settings))
  const hubs = network.hubs.map((hub, at) => ({ ...hub, stop_density: densities[at] }))
  return withSites(network, hubs)
}

// oxlint-disable-next-line typescript/explicit-function-return-type -- `VariantFigures` is this object's type.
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
    holding_cost: sum(weeks, ({ cost }) => cost.holding),
    relocation_cost: sum(weeks, ({ cost }) => cost.relocation),
    pooling_cost: sum(weeks, ({ cost }) => cost.pooling),
    consignment_cost: sum(weeks, ({ cost }) => cost.consignment),
    courier_km: sum(weeks, ({ extra_km }) => extra_km.couriers) / weeks.length,
    rider_km: sum(weeks, ({ extra_km }) => extra_km.riders) / weeks.length,
    gap: largestGap(plan),
  }
}
