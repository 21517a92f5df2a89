/** The paper's table and figure of savings by pooling distance. */
import { HALF_A_CENT } from '../../model/precision'
import { formatKm, formatMoney, formatShare } from '../../text/format'
import { counted } from '../../model/problems'
import type { StudyColumn } from '../../model/study'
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

const POOLING_KM = [0, 0.5, 1, 2, 5, 10]
/** A distance is enough once it gives this share of what the best one does. */
const ENOUGH = 0.95

const COURIER_KM: StudyColumn = { key: 'courier_km', label: 'Extra courier km a week', unit: 'km' }
const RIDER_KM: StudyColumn = { key: 'rider_km', label: 'Extra rider km a week', unit: 'km' }

type Row = Figures & { readonly pooling_km: number }

export const pooling: Study = {
  name: 'pooling',
  title: 'Pooling distance',
  question: 'How far is it worth taking parcels that do not fit, and how much extra travel does that cause?',
  needs: 'demand',
  defaultWeeks: 8,
  parameters: [WEEK_TIME_LIMIT],
  async run(subject, options, context) {
    const variants = POOLING_KM.map((pooling_km) => ({
      label: `Pooling ${pooling_km} km`,
      network: withSettings(subject.network, { pooling_km }),
      lookahead: 1,
    }))
    const { span, outcomes, warnings } = await compareVariants(subject, variants, options, context)
    const rows = outcomes.map((outcome, at) => ({
      pooling_km: POOLING_KM[at],
      ...outcome.figures,
      ...repaymentOf(outcome),
    }))
    const { currency } = subject.network.settings
    const { poolingKm, totalCost, costSavings, capacitySavings } = COLUMNS
    const gains = rows.map(({ total_cost }) => rows[0].total_cost - total_cost)
    const enough = firstThatIsEnough(gains, options.gap * rows[0].total_cost)
    const later = laterGain(outcomes, enough, span.weeks, options.gap, currency)
    const byDistance = (
      name: string,
      key: keyof Figures | 'weekly_saving',
    ): { name: string; points: { x: number; y: number }[] } => ({
      name,
      points: rows.map((row) => ({ x: row.pooling_km, y: row[key] })),
    })
    return {
      ...span,
      headlines: [
        ...verdict(rows, rows[enough], later, span.weeks, currency),
        `${enough === 0 ? 'With no pooling' : 'At that distance'}, the plan ${savingPhrase(outcomes[enough].savings.static, 'static sizing', currency)}.`,
        ...(later && enough > 0 ? [later] : []),
      ],
      rows,
      tables: [
        {
          title: 'Savings and travel by pooling distance',
          note: `Savings are against static sizing, which costs ${formatMoney(rows[0].static_cost, currency)} over these weeks.`,
          columns: [
            poolingKm,
            totalCost,
            costSavings,
            capacitySavings,
            COURIER_KM,
            RIDER_KM,
            ...repaymentColumns(outcomes),
          ],
          rows,
        },
        { title: 'Where the cost goes', columns: [poolingKm, ...COST_COLUMNS], rows },
      ],
      charts: [
        ...savingCharts(
          outcomes,
          {
            kind: 'lines',
            title: 'Savings by pooling distance',
            x: poolingKm,
            y: { label: 'Saved against static sizing', unit: 'share' },
            series: [byDistance('Cost', 'cost_savings'), byDistance('Capacity', 'capacity_savings')],
          },
          [byDistance('Cost', 'weekly_saving')],
        ),
        {
          kind: 'lines',
          title: 'Extra travel by pooling distance',
          x: poolingKm,
          y: { label: 'Extra km a week', unit: 'km' },
          series: [byDistance('Couriers', 'courier_km'), byDistance('Riders', 'rider_km')],
        },
      ],
      notes: [
        ...comparisonNotes(subject, outcomes, options),
        'Each plan looks one week ahead and is decided a week at a time, so a longer distance can come out a little dearer.',
      ],
      warnings: [...warnings, ...outcomes[enough].warnings],
    }
  },
}

/** The place of the shortest distance that is enough. A gain within `noise`, the solver's gap, is none. */
function firstThatIsEnough(gains: readonly number[], noise: number): number {
  const most = Math.max(...gains)
  return most <= noise ? 0 : gains.findIndex((gain) => gain >= ENOUGH * most)
}

/** Pooling frees modules, and taking them away may cost more than these weeks win back. Says so of a longer distance. */
function laterGain(
  outcomes: readonly VariantResult[],
  enough: number,
  weeks: number,
  gap: number,
  currency: string,
): string | undefined {
  const base = outcomes[enough]
  const gains = outcomes
    .slice(enough)
    .map(({ savings }) => savings.static.weekly_saving - base.savings.static.weekly_saving)
  const at = enough + firstThatIsEnough(gains, (gap * base.figures.total_cost) / weeks)
  const catchUp = catchUpPhrase(outcomes[at], base, weeks, currency)
  return catchUp && `Pooling within ${POOLING_KM[at]} km needs more than ${counted(weeks, 'week')} to pay: ${catchUp}.`
}

function verdict(
  rows: readonly Row[],
  enough: Row,
  later: string | undefined,
  weeks: number,
  currency: string,
): string[] {
  const [none] = rows
  if (enough === none) return [later ?? `Pooling saves nothing here, at any distance up to ${POOLING_KM.at(-1)} km.`]
  const gain = none.total_cost - enough.total_cost
  const further = enough.total_cost - Math.min(...rows.map((row) => row.total_cost))
  const beyond =
    further < HALF_A_CENT
      ? 'Going further saves no more.'
      : `Going further saves at most ${formatMoney(further, currency)} more.`
  return [
    `Pooling within ${enough.pooling_km} km saves ${formatMoney(gain, currency)} over ${counted(weeks, 'week')}, or ` +
      `${formatShare(gain / none.total_cost, 1)} of the cost with no pooling.${later || enough === rows.at(-1) ? '' : ` ${beyond}`}`,
    `It adds ${formatKm(enough.courier_km)} a week for couriers and ${formatKm(enough.rider_km)} for riders.`,
  ]
}
