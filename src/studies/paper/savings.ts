import { formatShare } from '../../model/format'
import type { StudyRow } from '../../model/study'
import { sampleOf, spanOf } from '../sample'
import type { Study } from '../study'
import { planVariant, withSettings } from '../variants'

export const savings: Study = {
  name: 'savings',
  title: 'Savings',
  question: 'What do moving modules, pooling and looking ahead save, against sizing every hub for its peak?',
  needs: 'demand',
  defaultWeeks: 8,
  async run(subject, options, context) {
    const span = spanOf(subject, options)
    const sample = sampleOf(subject, span, { lookahead: 2, seed: options.seed })
    const variants = [0, 2].flatMap((pooling_km) => [0, 1, 2].map((lookahead) => ({ pooling_km, lookahead })))
    context.expectSteps(variants.length)
    const rows: (StudyRow & { cost_savings: number })[] = []
    for (const { pooling_km, lookahead } of variants) {
      const network = withSettings(subject.network, { pooling_km })
      const figures = await context.step(`Pooling ${pooling_km} km, lookahead ${lookahead}`, {}, async (tell) => {
        const plan = await planVariant({ network, lookahead }, sample, options, context, tell)
        const { total_cost, static_cost, capacity, relocation_share, capacity_savings } = plan
        const cost_savings = plan.savings.static.share
        return { total_cost, static_cost, capacity, relocation_share, cost_savings, capacity_savings }
      })
      rows.push({ pooling_km, lookahead, ...figures })
    }
    const columns = [
      { key: 'pooling_km', label: 'Pooling distance', unit: 'km' },
      { key: 'lookahead', label: 'Lookahead', unit: 'weeks' },
      { key: 'total_cost', label: 'Total cost', unit: 'money' },
      { key: 'cost_savings', label: 'Cost saved', unit: 'share' },
    ] as const
    return {
      ...span,
      headlines: [`The best plan saves ${formatShare(Math.max(...rows.map((row) => row.cost_savings)))}.`],
      rows,
      tables: [{ title: 'Savings against static sizing', columns, rows }],
      charts: [],
      notes: [],
    }
  },
}
