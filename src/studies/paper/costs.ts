/** The paper's four cases of holding and relocation costs, beside the network's own. */
import { msg, type Message } from '../../model/message'
import type { Network, Site } from '../../model/network'
import { column, label, seriesOf } from '../findings'
import type { Study } from '../study-interface'
import { WEEK_TIME_LIMIT, withSettings, withSites } from '../variants'
import { compareVariants } from './compare'
import { costTable, isRepaidLater, PLAN_COLUMNS, SAVED_AXIS } from './saving-findings'
import { savingCharts, savingColumns, savingPhrase } from './saving-findings'

const CASES = [
  { name: msg('paper.costs.case.unchanged'), holding_factor: 1, relocation_factor: 1 },
  { name: msg('paper.costs.case.dear-holding'), holding_factor: 2, relocation_factor: 0.5 },
  { name: msg('paper.costs.case.both-dear'), holding_factor: 2, relocation_factor: 2 },
  { name: msg('paper.costs.case.both-cheap'), holding_factor: 0.5, relocation_factor: 0.5 },
  { name: msg('paper.costs.case.dear-moves'), holding_factor: 0.5, relocation_factor: 2 },
]

const CASE = column('case', 'text')

export const costs: Study = {
  name: 'costs',
  title: msg('paper.costs.title'),
  question: msg('paper.costs.question'),
  needs: 'demand',
  defaultWeeks: 8,
  parameters: [WEEK_TIME_LIMIT],
  async run(subject, options, context) {
    const variants = CASES.map(({ name, ...factors }) => {
      const heading = msg('paper.costs.case-heading', { name })
      const network = withScaledCosts(subject.network, factors.holding_factor, factors.relocation_factor)
      return { label: heading, fields: { case: heading, ...factors }, network, lookahead: 1 }
    })
    const { span, outcomes, rows, notes, warnings } = await compareVariants(subject, variants, options, context)
    const { currency, pooling_km } = subject.network.settings
    const ranked = [1, 2, 3, 4].sort((a, b) => rows[b].cost_savings - rows[a].cost_savings)
    const ahead = ranked.filter((at) => rows[at].cost_savings > 0).length
    const later = ranked.filter((at) => isRepaidLater(outcomes[at])).length
    const inCase = (rank: 'own' | 'best' | 'worst', at: number): Message => {
      const saves = savingPhrase(outcomes[at], currency)
      return msg('paper.costs.in-case', { rank, name: CASES[at].name, saves, moved: rows[at].relocation_share })
    }
    const columns = [CASE, ...PLAN_COLUMNS, ...savingColumns(outcomes)]
    const series = [
      seriesOf(label('cost'), rows, 'case', 'cost_savings'),
      seriesOf(label('capacity'), rows, 'case', 'capacity_savings'),
    ]
    const chart = { kind: 'bars', title: msg('paper.costs.chart'), x: CASE, y: SAVED_AXIS, series } as const
    return {
      ...span,
      headlines: [
        msg('paper.costs.verdict', { ahead, later }),
        inCase('own', 0),
        inCase('best', ranked[0]),
        inCase('worst', ranked[3]),
      ],
      rows,
      tables: [
        { title: msg('paper.costs.table'), note: msg('paper.costs.table-note'), columns, rows },
        costTable([CASE], rows),
      ],
      charts: savingCharts(outcomes, chart, [seriesOf(label('cost'), rows, 'case', 'weekly_saving')]),
      notes: [...notes, msg('paper.costs.note', { km: pooling_km })],
      warnings: [...warnings, ...outcomes[0].warnings],
    }
  },
}

function withScaledCosts(network: Network, holding: number, relocation: number): Network {
  const scaled = <Kind extends Site>(site: Kind): Kind => ({ ...site, holding_cost: holding * site.holding_cost })
  return withSettings(withSites(network, network.hubs.map(scaled), network.depots.map(scaled)), {
    relocation_fixed_cost: relocation * network.settings.relocation_fixed_cost,
    relocation_cost_per_km: relocation * network.settings.relocation_cost_per_km,
  })
}
