/** The paper's benchmark and results tables. */
import { formatMoney, formatShare } from '../../model/format'
import { counted } from '../../model/problems'
import { share } from '../../model/statistics'
import type { StudyTable } from '../../model/study'
import type { Study } from '../study'
import { WEEK_TIME_LIMIT, withSettings } from '../variants'
import {
  COLUMNS,
  compareVariants,
  comparisonNotes,
  COST_COLUMNS,
  repaymentColumns,
  repaymentOf,
  savingPhrase,
  type Figures,
  type Outcome,
} from './compare'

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
    return {
      ...span,
      headlines: [
        `Over ${counted(span.weeks, 'week')}, with pooling within 2 km and a week's lookahead, the plan ` +
          `${savingPhrase(usual.savings.static, 'static sizing', currency)}. It has up to ` +
          `${counted(usual.figures.capacity, 'module')} at hubs, where static sizing has ` +
          `${usual.figures.static_capacity.toLocaleString('en-US')}.`,
        ...(subject.network.isStockKnown
          ? [`That plan ${savingPhrase(usual.savings.no_moves, 'leaving the modules where they are', currency)}.`]
          : []),
        `With no pooling, the plan ${savingPhrase(alone[1].savings.static, 'static sizing', currency)}.`,
        lookaheadSentence(pooled, currency),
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
      charts: [
        {
          kind: 'bars',
          title: 'Cost saved against static sizing',
          x: lookahead,
          y: costSavings,
          series: POOLING_KM.map((km) => ({
            name: km === 0 ? 'No pooling' : `Pooling within ${km} km`,
            points: rows
              .filter((row) => row.pooling_km === km)
              .map((row) => ({ x: row.lookahead, y: row.cost_savings })),
          })),
        },
      ],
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

function lookaheadSentence(outcomes: readonly Outcome[], currency: string): string {
  const [none, one, two] = outcomes.map(({ figures }) => figures.total_cost)
  const change = (before: number, after: number): string => {
    const amount = Math.abs(before - after)
    if (amount < 0.005) return 'changes nothing'
    return `${after < before ? 'saves' : 'adds'} ${formatMoney(amount, currency)} (${formatShare(share(amount, before), 1)})`
  }
  return `With pooling, looking one week ahead ${change(none, one)}, and looking a second week ahead ${change(one, two)}.`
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
