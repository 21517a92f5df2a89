/** The paper's appendix on how much the planned cost varies from one sample of scenarios to the next. */
import type { Message } from '../../model/message'
import { formatShare } from '../../text/format'
import { PAPER_SCENARIO_COUNT } from '../../model/settings'
import { share, sum } from '../../model/statistics'
import type { StudyColumn } from '../../model/study'
import { sampleOf, spanOf } from '../sample'
import type { Study } from '../study'
import { planVariant, shortfallWarnings, WEEK_TIME_LIMIT, withSettings } from '../variants'

const SCENARIO_COUNTS = [5, 10, 20, 30, 50, 75, 100, 200]
/** A cost that varies by less than this share is called steady. */
const STEADY = 0.01
/** Odd, and far from any small number, so that no two seeds share a sample. */
const SEED_STRIDE = 0x9e37_79b9

const SCENARIOS: StudyColumn = { key: 'scenarios', label: 'Scenarios', unit: 'number' }
const MEAN: StudyColumn = { key: 'mean_cost', label: 'Mean cost', unit: 'money' }

type Spread = Record<
  'mean_cost' | 'lowest_cost' | 'highest_cost' | 'coefficient_of_variation' | 'statistical_gap',
  number
>
type Row = Spread & { readonly scenarios: number }

export const stability: Study = {
  name: 'stability',
  title: 'Number of scenarios',
  question: "How many scenarios does it take before a plan's cost stops depending on the luck of the draw?",
  needs: 'fresh-scenarios',
  defaultWeeks: 1,
  parameters: [
    {
      name: 'samples',
      label: 'Samples at each number of scenarios',
      unit: 'number',
      least: 2,
      most: 100,
      isWhole: true,
      default: 10,
    },
    WEEK_TIME_LIMIT,
  ],
  async run(subject, options, context) {
    const span = spanOf(subject, options)
    const { samples } = options.parameters
    // Weights name the scenarios of one sample, and mean nothing in another.
    const network = withSettings(subject.network, { scenario_weights: {} })
    const rows: Row[] = []
    const gaps: { label: string; gap: number }[] = []
    let warnings: readonly Message[] = []
    context.expectSteps(SCENARIO_COUNTS.length * samples)
    for (const count of SCENARIO_COUNTS) {
      const costs: number[] = []
      for (let number = 1; number <= samples; number++) {
        const seed = (options.seed + number * SEED_STRIDE) % 2 ** 32
        const label = `${count} scenarios, sample ${number}`
        const outcome = await context.step(label, {}, async (tell) => {
          const sample = sampleOf({ ...subject, network }, span, { lookahead: 0, seed, count, isRolling: true })
          const plan = await planVariant({ network, lookahead: 0 }, sample, options, context, tell)
          const gap = Math.max(...plan.weeks.map(({ window }) => window.gap))
          return { total_cost: plan.total_cost, gap, warnings: plan.warnings }
        })
        costs.push(outcome.total_cost)
        gaps.push({ label, gap: outcome.gap })
        warnings = outcome.warnings
      }
      rows.push({ scenarios: count, ...spreadOf(costs) })
    }
    return {
      ...span,
      headlines: headlinesOf(rows, subject.network.settings.scenario_count ?? PAPER_SCENARIO_COUNT),
      rows,
      tables: [
        {
          title: 'Planned cost by number of scenarios',
          note: `Each row sums up ${samples} plans, each made from a fresh sample of scenarios.`,
          columns: [
            SCENARIOS,
            MEAN,
            { key: 'lowest_cost', label: 'Lowest', unit: 'money' },
            { key: 'highest_cost', label: 'Highest', unit: 'money' },
            { key: 'coefficient_of_variation', label: 'Variation', unit: 'share', decimals: 2 },
            { key: 'statistical_gap', label: 'Highest over lowest', unit: 'share', decimals: 2 },
          ],
          rows,
        },
      ],
      charts: [
        {
          kind: 'lines',
          title: 'How much the cost varies between samples',
          x: { ...SCENARIOS, isLogarithmic: true },
          y: { label: 'Share of the cost', unit: 'share' },
          series: [
            { name: 'Variation', points: rows.map((row) => ({ x: row.scenarios, y: row.coefficient_of_variation })) },
            { name: 'Highest over lowest', points: rows.map((row) => ({ x: row.scenarios, y: row.statistical_gap })) },
          ],
        },
        {
          kind: 'lines',
          title: 'Planned cost, with its lowest and highest',
          x: { ...SCENARIOS, isLogarithmic: true },
          y: MEAN,
          series: [
            {
              name: 'Mean cost',
              points: rows.map((row) => ({
                x: row.scenarios,
                y: row.mean_cost,
                low: row.lowest_cost,
                high: row.highest_cost,
              })),
            },
          ],
        },
      ],
      notes: [
        'Variation is the standard deviation of the costs divided by their mean. Highest over lowest is ' +
          '(highest − lowest) ÷ lowest.',
        'Each plan has no lookahead, and is priced on the scenarios that it was made from. A steady cost does not show ' +
          'that a plan holds up on other demand.',
        'The same seeds draw the samples at every number of scenarios.',
      ],
      warnings: [...shortfallWarnings(gaps, options), ...warnings],
    }
  },
}

/** With the sample's standard deviation, which divides by n − 1. */
export function spreadOf(costs: readonly number[]): Spread {
  const mean = sum(costs) / costs.length
  const deviation = Math.sqrt(sum(costs.map((cost) => (cost - mean) ** 2)) / (costs.length - 1))
  const [lowest, highest] = [Math.min(...costs), Math.max(...costs)]
  return {
    mean_cost: mean,
    lowest_cost: lowest,
    highest_cost: highest,
    coefficient_of_variation: share(deviation, mean),
    statistical_gap: share(highest - lowest, lowest),
  }
}

/** Small samples can agree with each other and all be too low, so a steady cost must also be near the largest sample's. */
function headlinesOf(rows: readonly Row[], inUse: number): string[] {
  const [fewest, most] = [rows[0], rows[rows.length - 1]]
  const rise = (row: Row): number => share(most.mean_cost - row.mean_cost, row.mean_cost)
  const isUnsteady = (row: Row): boolean => Math.max(row.coefficient_of_variation, Math.abs(rise(row))) >= STEADY
  const steady = rows.slice(0, -1).at(rows.findLastIndex(isUnsteady) + 1)
  const variation = (row: Row): string => formatShare(row.coefficient_of_variation, 1)
  const within = `to within ${formatShare(STEADY, 0)}`
  const verdict = steady
    ? `The planned cost settles ${within} from ${steady.scenarios} scenarios on.`
    : `The planned cost has not settled ${within} by ${most.scenarios} scenarios.`
  const drift =
    `It is ${formatShare(rise(fewest), 1)} higher with ${most.scenarios} scenarios than with ${fewest.scenarios}. ` +
    'A small sample misses the rare busy days, so its plan looks cheaper than it is.'
  return [
    `${verdict} This network's forecasts use ${inUse}.`,
    `Between samples, it varies by ${variation(fewest)} with ${fewest.scenarios} scenarios, and by ${variation(most)} with ${most.scenarios}.`,
    ...(rise(fewest) > Math.max(STEADY, fewest.coefficient_of_variation) ? [drift] : []),
  ]
}
