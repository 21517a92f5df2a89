/** The paper's four cases of holding and relocation costs, beside the network's own. */
import { formatShare } from '../../text/format'
import type { Network, Site } from '../../model/network'
import type { StudyColumn } from '../../model/study'
import type { Study } from '../study'
import { WEEK_TIME_LIMIT, withSettings } from '../variants'
import { COLUMNS, compareVariants, comparisonNotes, COST_COLUMNS, savingPhrase } from './compare'
import { isYetToRepay, repaymentColumns, repaymentOf, savingCharts } from './repayment'

const CASES = [
  { case: 'Costs as they are', holding_factor: 1, relocation_factor: 1 },
  { case: 'Holding doubled, moves halved', holding_factor: 2, relocation_factor: 0.5 },
  { case: 'Both doubled', holding_factor: 2, relocation_factor: 2 },
  { case: 'Both halved', holding_factor: 0.5, relocation_factor: 0.5 },
  { case: 'Holding halved, moves doubled', holding_factor: 0.5, relocation_factor: 2 },
]

const OF_FOUR = ['none of the', 'one of the', 'two of the', 'three of the', 'all']

const CASE: StudyColumn = { key: 'case', label: 'Costs', unit: 'text' }

export const costs: Study = {
  name: 'costs',
  title: 'Holding and moving costs',
  question: 'Would the savings last if holding modules, or moving them, cost twice as much or half as much?',
  needs: 'demand',
  defaultWeeks: 8,
  parameters: [WEEK_TIME_LIMIT],
  async run(subject, options, context) {
    const variants = CASES.map((factors) => ({
      label: factors.case,
      network: withScaledCosts(subject.network, factors.holding_factor, factors.relocation_factor),
      lookahead: 1,
    }))
    const { span, outcomes, warnings } = await compareVariants(subject, variants, options, context)
    const rows = outcomes.map((outcome, at) => ({ ...CASES[at], ...outcome.figures, ...repaymentOf(outcome) }))
    const { currency, pooling_km } = subject.network.settings
    const { totalCost, capacity, relocationShare, costSavings, capacitySavings } = COLUMNS
    const ranked = [1, 2, 3, 4].sort((a, b) => rows[b].cost_savings - rows[a].cost_savings)
    const sentence = (lead: string, at: number): string =>
      `${lead} the plan ${savingPhrase(outcomes[at].savings.static, 'static sizing', currency)}, and moves ` +
      `${formatShare(rows[at].relocation_share, 1)} of its modules each week.`
    const ahead = ranked.filter((at) => rows[at].cost_savings > 0).length
    const later = ranked.filter((at) => isYetToRepay(outcomes[at])).length
    const repays = ` in these weeks, and its moves repay later in ${OF_FOUR[later]} four`
    return {
      ...span,
      headlines: [
        `The plan costs less than static sizing in ${OF_FOUR[ahead]} four cases of doubled and halved costs${later > 0 ? repays : ''}.`,
        sentence('With costs as they are,', 0),
        sentence(`At best (${rows[ranked[0]].case.toLowerCase()}),`, ranked[0]),
        sentence(`At worst (${rows[ranked[3]].case.toLowerCase()}),`, ranked[3]),
      ],
      rows,
      tables: [
        {
          title: 'Savings as costs change',
          note: 'Each case is set against static sizing at the same holding cost.',
          columns: [
            CASE,
            totalCost,
            capacity,
            relocationShare,
            costSavings,
            capacitySavings,
            ...repaymentColumns(outcomes),
          ],
          rows,
        },
        { title: 'Where the cost goes', columns: [CASE, ...COST_COLUMNS], rows },
      ],
      charts: savingCharts(
        outcomes,
        {
          kind: 'bars',
          title: 'Cost and capacity saved in each case',
          x: CASE,
          y: { label: 'Saved against static sizing', unit: 'share' },
          series: [
            { name: 'Cost', points: rows.map((row) => ({ x: row.case, y: row.cost_savings })) },
            { name: 'Capacity', points: rows.map((row) => ({ x: row.case, y: row.capacity_savings })) },
          ],
        },
        [{ name: 'Cost', points: rows.map((row) => ({ x: row.case, y: row.weekly_saving })) }],
      ),
      notes: [
        ...comparisonNotes(subject, outcomes, options),
        `Each plan looks one week ahead, with ${pooling_km > 0 ? `pooling within ${pooling_km} km` : 'no pooling'}. ` +
          'The costs of detours and of consignment stay as they are.',
      ],
      warnings: [...warnings, ...outcomes[0].warnings],
    }
  },
}

function withScaledCosts(network: Network, holding: number, relocation: number): Network {
  const scaled = <Kind extends Site>(site: Kind): Kind => ({ ...site, holding_cost: holding * site.holding_cost })
  const [hubs, depots] = [network.hubs.map(scaled), network.depots.map(scaled)]
  const { relocation_fixed_cost, relocation_cost_per_km } = network.settings
  return withSettings(
    { ...network, hubs, depots, sites: [...hubs, ...depots] },
    {
      relocation_fixed_cost: relocation * relocation_fixed_cost,
      relocation_cost_per_km: relocation * relocation_cost_per_km,
    },
  )
}
