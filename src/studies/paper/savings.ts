/** The paper's benchmark and results tables. */
import { HALF_A_CENT } from '../../model/precision'
import { formatMoney, formatShare } from '../../text/format'
import { counted } from '../../model/problems'
import { share } from '../../model/statistics'
import type { ChartSeries, StudyTable } from '../../model/study'
import { longestLookahead } from '../sample'
import type { Study } from '../study'
import { WEEK_TIME_LIMIT, withSettings } from '../variants'
import {
  COLUMNS,
  compareVariants,
  comparisonNotes,
  COST_COLUMNS,
  savingPhrase,
  type Figures,
  type VariantResult,
} from './compare'
import { catchUpPhrase, repaymentColumns, repaymentOf, savingCharts } from './repayment'

const POOLING_KM = [0, 2]
const LOOKAHEADS = [0, 1, 2]

export const savings: Study = {
  name: 'savings',
  title: 'Savings',
  question: 'What do moving modules, pooling and looking ahead save, against sizing every hub for its peak?',
  needs: 'demand',
  defaultWeeks: 8,
  parameters: [WEEK_TIME_LIMIT],
  async run(subject, options, context) {
    const variants = POOLING_KM.flatMap((km) => {
      const network = withSettings(subject.network, { pooling_km: km })
      return LOOKAHEADS.map((lookahead) => ({
        label: `Pooling ${km} km, lookahead ${lookahead}`,
        network,
        lookahead,
      }))
    })
    const { span, outcomes, warnings } = await compareVariants(subject, variants, options, context)
    const rows = variants.map(({ network, lookahead }, at) => ({
      pooling_km: network.settings.pooling_km,
      lookahead,
      ...outcomes[at].figures,
      ...repaymentOf(outcomes[at]),
    }))
    const [alone, pooled] = [outcomes.slice(0, LOOKAHEADS.length), outcomes.slice(LOOKAHEADS.length)]
    const { currency, pooling_km } = subject.network.settings
    const { poolingKm, lookahead, totalCost, capacity, relocationShare, costSavings, capacitySavings } = COLUMNS
    const usual = pooled[1]
    const reach = longestLookahead(subject, span)
    const byPooling = (key: 'cost_savings' | 'weekly_saving'): ChartSeries[] =>
      POOLING_KM.map((km) => ({
        name: km === 0 ? 'No pooling' : `Pooling within ${km} km`,
        points: rows.filter((row) => row.pooling_km === km).map((row) => ({ x: row.lookahead, y: row[key] })),
      }))
    return {
      ...span,
      headlines: [
        `Over ${counted(span.weeks, 'week')}, with pooling within 2 km${reach > 0 ? " and a week's lookahead" : ''}, the plan ` +
          `${savingPhrase(usual.savings.static, 'static sizing', currency)}. It has up to ` +
          `${counted(usual.figures.capacity, 'module')} at hubs, where static sizing has ` +
          `${usual.figures.static_capacity.toLocaleString('en-US')}.`,
        ...(subject.network.isStockKnown
          ? [`That plan ${savingPhrase(usual.savings.no_moves, 'leaving the modules where they are', currency)}.`]
          : []),
        `With no pooling, the plan ${savingPhrase(alone[1].savings.static, 'static sizing', currency)}.`,
        ...lookaheadSentences(pooled, reach, span.weeks, currency),
      ],
      rows,
      tables: [
        {
          title: 'Savings against static sizing',
          note: `Static sizing gives every hub enough for its peak at all times. It costs ${formatMoney(usual.figures.static_cost, currency)} over these weeks.`,
          columns: [
            poolingKm,
            lookahead,
            totalCost,
            capacity,
            relocationShare,
            costSavings,
            capacitySavings,
            ...repaymentColumns(outcomes),
          ],
          rows,
        },
        benchmarkTable(usual.figures),
        { title: 'Where the cost goes', columns: [poolingKm, lookahead, ...COST_COLUMNS], rows },
      ],
      charts: savingCharts(
        outcomes,
        {
          kind: 'bars',
          title: 'Cost saved against static sizing',
          x: lookahead,
          y: costSavings,
          series: byPooling('cost_savings'),
        },
        byPooling('weekly_saving'),
      ),
      notes: [
        ...comparisonNotes(subject, outcomes, options),
        ...(POOLING_KM.includes(pooling_km)
          ? []
          : [`This network's own pooling distance is ${pooling_km} km. The pooling study tries more distances.`]),
      ],
      warnings: [...warnings, ...usual.warnings],
    }
  },
}

/** Speaks only of the lookaheads that the demand can `reach`, since the others repeat a shorter one's plan. */
function lookaheadSentences(
  outcomes: readonly VariantResult[],
  reach: number,
  weeks: number,
  currency: string,
): string[] {
  return ['With pooling, looking one week ahead', 'Looking a second week ahead'].slice(0, reach + 1).map((lead, at) => {
    if (at === reach) return `${lead} cannot be judged, as the scenarios end too soon.`
    const [shorter, longer] = outcomes.slice(at)
    const gain = shorter.figures.total_cost - longer.figures.total_cost
    if (Math.abs(gain) < HALF_A_CENT) return `${lead} changes nothing.`
    const amount = `${formatMoney(Math.abs(gain), currency)} (${formatShare(share(Math.abs(gain), shorter.figures.total_cost), 1)})`
    const catchUp = catchUpPhrase(longer, shorter, weeks, currency)
    return `${lead} ${gain > 0 ? 'saves' : 'adds'} ${amount}${catchUp ? ` at first: ${catchUp}` : ''}.`
  })
}

function benchmarkTable({ static_cost, static_capacity, relocation_potential }: Figures): StudyTable {
  return {
    title: 'Static sizing',
    note: "The relocation potential is what would be saved if moves were free and each hub held just each week's peak.",
    columns: [
      { ...COLUMNS.totalCost, key: 'static_cost' },
      { ...COLUMNS.capacity, key: 'static_capacity' },
      { key: 'relocation_potential', label: 'Relocation potential', unit: 'share' },
    ],
    rows: [{ static_cost, static_capacity, relocation_potential }],
  }
}
