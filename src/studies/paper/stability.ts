/** The paper's appendix on how much the planned cost varies from one sample of scenarios to the next. */
import { deviation, mean } from 'd3-array'
import { msg, type Message } from '../../model/message'
import { PAPER_SCENARIO_COUNT } from '../../model/settings'
import { share } from '../../model/statistics'
import type { StudyChart } from '../../model/study'
import { applicable, axis, column, label, seriesOf } from '../findings'
import { sampleOf, spanOf } from '../sample'
import type { Study } from '../study-interface'
import { largestGap, planVariant, shortfallWarnings, WEEK_TIME_LIMIT, withSettings } from '../variants'

const SCENARIO_COUNTS = [5, 10, 20, 30, 50, 75, 100, 200]
/** A cost that varies by less than this share is called steady. */
const STEADY = 0.01
/** Odd, and far from any small number, so that no two seeds share a sample. */
const SEED_STRIDE = 0x9e37_79b9

const SCENARIOS = column('scenarios', 'number')
const MEAN = column('mean_cost', 'money')
const SPREADS = ['coefficient_of_variation', 'statistical_gap'] as const
const COLUMNS = [
  SCENARIOS,
  MEAN,
  column('lowest_cost', 'money'),
  column('highest_cost', 'money'),
  ...SPREADS.map((name) => column(name, 'share', { decimals: 2 })),
]

type Spread = Record<'mean_cost' | 'lowest_cost' | 'highest_cost' | (typeof SPREADS)[number], number>
type Row = Spread & { readonly scenarios: number }

export const stability: Study = {
  name: 'stability',
  title: msg('paper.stability.title'),
  question: msg('paper.stability.question'),
  needs: 'fresh-scenarios',
  defaultWeeks: 1,
  parameters: [
    {
      name: 'samples',
      label: msg('paper.stability.samples'),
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
    const gaps: { label: Message; gap: number }[] = []
    let warnings: readonly Message[] = []
    context.expectSteps(SCENARIO_COUNTS.length * samples)
    for (const count of SCENARIO_COUNTS) {
      const costs: number[] = []
      for (let number = 1; number <= samples; number++) {
        const seed = (options.seed + number * SEED_STRIDE) % 2 ** 32
        const step = msg('paper.stability.step', { count, number })
        const outcome = await context.step(step, {}, async (report) => {
          const sample = sampleOf({ ...subject, network }, span, { lookahead: 0, seed, count, isRolling: true })
          const plan = await planVariant({ network, lookahead: 0 }, sample, options, context, report)
          return { total_cost: plan.total_cost, gap: largestGap(plan), warnings: plan.warnings }
        })
        costs.push(outcome.total_cost)
        gaps.push({ label: step, gap: outcome.gap })
        warnings = outcome.warnings
      }
      rows.push({ scenarios: count, ...spreadOf(costs) })
    }
    const note = msg('paper.stability.table-note', { samples })
    return {
      ...span,
      headlines: headlinesOf(rows, subject.network.settings.scenario_count ?? PAPER_SCENARIO_COUNT),
      rows,
      tables: [{ title: msg('paper.stability.table'), note, columns: COLUMNS, rows }],
      charts: chartsOf(rows),
      notes: [
        msg('paper.stability.note.spread'),
        msg('paper.stability.note.in-sample'),
        msg('paper.stability.note.seeds'),
      ],
      warnings: [...shortfallWarnings(gaps, options.gap), ...warnings],
    }
  },
}

/** Of two or more costs, with the sample's standard deviation, which divides by n − 1. */
export function spreadOf(costs: readonly number[]): Spread {
  const [mean_cost, lowest_cost, highest_cost] = [mean(costs)!, Math.min(...costs), Math.max(...costs)]
  return {
    mean_cost,
    lowest_cost,
    highest_cost,
    coefficient_of_variation: share(deviation(costs)!, mean_cost),
    statistical_gap: share(highest_cost - lowest_cost, lowest_cost),
  }
}

function chartsOf(rows: readonly Row[]): StudyChart[] {
  const x = { ...SCENARIOS, isLogarithmic: true }
  const series = SPREADS.map((name) => seriesOf(label(name), rows, 'scenarios', name))
  const points = rows.map((row) => ({
    x: row.scenarios,
    y: row.mean_cost,
    low: row.lowest_cost,
    high: row.highest_cost,
  }))
  return [
    { kind: 'lines', title: msg('paper.stability.chart.spread'), x, y: axis('share_of_cost', 'share'), series },
    { kind: 'lines', title: msg('paper.stability.chart.cost'), x, y: MEAN, series: [{ name: MEAN.label, points }] },
  ]
}

/** Small samples can agree with each other and all be too low, so a steady cost must also be near the largest sample's. */
function headlinesOf(rows: readonly Row[], inUse: number): Message[] {
  const [fewest, most] = [rows[0], rows[rows.length - 1]]
  const rise = (row: Row): number => share(most.mean_cost - row.mean_cost, row.mean_cost)
  const isUnsteady = (row: Row): boolean => Math.max(row.coefficient_of_variation, Math.abs(rise(row))) >= STEADY
  const steady = rows.slice(0, -1).at(rows.findLastIndex(isUnsteady) + 1)
  const counts = { fewest: fewest.scenarios, most: most.scenarios }
  const [withFewest, withMost] = [fewest.coefficient_of_variation, most.coefficient_of_variation]
  return applicable([
    msg(steady ? 'paper.stability.settles' : 'paper.stability.unsettled', {
      within: STEADY,
      count: (steady ?? most).scenarios,
      inUse,
    }),
    msg('paper.stability.variation', { ...counts, withFewest, withMost }),
    rise(fewest) > Math.max(STEADY, withFewest) && msg('paper.stability.rises', { ...counts, rise: rise(fewest) }),
  ])
}
