/** The paper's benchmark and results tables. */
import { msg, type Message } from '../../model/message'
import { HALF_A_CENT } from '../../model/precision'
import { share } from '../../model/statistics'
import type { ChartSeries, StudyTable } from '../../model/study'
import { applicable, column, seriesOf } from '../findings'
import { longestLookahead } from '../sample'
import type { Study } from '../study-interface'
import { WEEK_TIME_LIMIT, withSettings } from '../variants'
import { compareVariants, type VariantFigures, type VariantResult } from './compare'
import { COST_SAVED, LOOKAHEAD, PLAN_COLUMNS, POOLING_DISTANCE } from './saving-findings'
import { catchUpPhrase, costTable, savingCharts, savingColumns, savingPhrase } from './saving-findings'

const POOLING_KM = [0, 2]
const LOOKAHEADS = [0, 1, 2]

export const savings: Study = {
  name: 'savings',
  title: msg('paper.savings.title'),
  question: msg('paper.savings.question'),
  needs: 'demand',
  defaultWeeks: 8,
  parameters: [WEEK_TIME_LIMIT],
  async run(subject, options, context) {
    const variants = POOLING_KM.flatMap((pooling_km) => {
      const network = withSettings(subject.network, { pooling_km })
      return LOOKAHEADS.map((lookahead) => {
        const fields = { pooling_km, lookahead }
        return { label: msg('paper.savings.step', fields), fields, network, lookahead }
      })
    })
    const { span, outcomes, rows, notes, warnings } = await compareVariants(subject, variants, options, context)
    const [alone, pooled] = [outcomes.slice(0, LOOKAHEADS.length), outcomes.slice(LOOKAHEADS.length)]
    const { currency, pooling_km } = subject.network.settings
    const usual = pooled[1]
    const { capacity, static_capacity, static_cost } = usual.figures
    const reach = longestLookahead(subject, span)
    const byPooling = (key: 'cost_savings' | 'weekly_saving'): ChartSeries[] =>
      POOLING_KM.map((km) => {
        const plans = rows.filter((row) => row.pooling_km === km)
        return seriesOf(msg('paper.savings.series', { km }), plans, 'lookahead', key)
      })
    const series = byPooling('cost_savings')
    const chart = { kind: 'bars', title: msg('paper.savings.chart'), x: LOOKAHEAD, y: COST_SAVED, series } as const
    const note = msg('paper.savings.table-note', { cost: static_cost, currency })
    const columns = [POOLING_DISTANCE, LOOKAHEAD, ...PLAN_COLUMNS, ...savingColumns(outcomes)]
    const saves = savingPhrase(usual, currency)
    return {
      ...span,
      headlines: applicable([
        msg('paper.savings.verdict', { weeks: span.weeks, looksAhead: reach > 0, saves, capacity, static_capacity }),
        subject.network.isStockKnown &&
          msg('paper.savings.that-plan', { saves: savingPhrase(usual, currency, 'no_moves') }),
        msg('paper.no-pooling', { saves: savingPhrase(alone[1], currency) }),
        ...lookaheadSentences(pooled, reach, span.weeks, currency),
      ]),
      rows,
      tables: [
        { title: msg('paper.savings.table'), note, columns, rows },
        benchmarkTable(usual.figures),
        costTable([POOLING_DISTANCE, LOOKAHEAD], rows),
      ],
      charts: savingCharts(outcomes, chart, byPooling('weekly_saving')),
      notes: POOLING_KM.includes(pooling_km) ? notes : [...notes, msg('paper.savings.own-distance', { pooling_km })],
      warnings: [...warnings, ...usual.warnings],
    }
  },
}

/** Judges only the lookaheads that the demand can `reach`, since the others repeat a shorter one's plan. */
function lookaheadSentences(outcomes: VariantResult[], reach: number, weeks: number, currency: string): Message[] {
  return [0, 1].slice(0, reach + 1).map((at) => {
    const looking = msg('paper.savings.looking', { week: at + 1 })
    if (at === reach) return msg('paper.savings.lookahead-unknown', { looking })
    const [shorter, longer] = outcomes.slice(at)
    const gain = shorter.figures.total_cost - longer.figures.total_cost
    const amount = Math.abs(gain)
    if (amount < HALF_A_CENT) return msg('paper.savings.lookahead-same', { looking })
    const values = { looking, amount, currency, share: share(amount, shorter.figures.total_cost) }
    const catchUp = catchUpPhrase(longer, shorter, weeks, currency)
    if (catchUp) return msg('paper.savings.lookahead-repays', { ...values, catchUp })
    return msg('paper.savings.lookahead-differs', { ...values, saves: gain > 0 })
  })
}

function benchmarkTable({ static_cost, static_capacity, relocation_potential }: VariantFigures): StudyTable {
  const columns = [
    column('total_cost', 'money', { key: 'static_cost' }),
    column('capacity', 'modules', { key: 'static_capacity' }),
    column('relocation_potential', 'share'),
  ]
  const rows = [{ static_cost, static_capacity, relocation_potential }]
  return { title: msg('paper.savings.benchmark'), note: msg('paper.savings.benchmark-note'), columns, rows }
}
