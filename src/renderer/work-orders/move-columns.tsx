import type { Layout } from '../../api/networks'
import type { NamedMove } from '../../api/orders'
import { SiteName } from '../map/site-name'
import { counted, formatKm, formatMoney, formatNumber, type Column } from '../ui'

export const ROUTE_COLUMNS: readonly Column<NamedMove>[] = [
  { heading: 'From', value: ({ from }) => from.name, render: ({ from }) => <SiteName name={from.name} /> },
  { heading: 'To', value: ({ to }) => to.name, render: ({ to }) => <SiteName name={to.name} /> },
  { heading: 'Modules', isNumeric: true, width: 72, value: ({ modules }) => modules },
]

const CELL_COLUMN: Column<NamedMove> = { heading: 'Cell', width: 110, value: ({ from, to }) => to.cell ?? from.cell }

export function effortColumns({ cells, settings: { currency } }: Layout): Column<NamedMove>[] {
  return [
    ...(cells.length > 1 ? [CELL_COLUMN] : []),
    { heading: 'Distance', unit: 'km', width: 84, value: ({ km }) => km, render: ({ km }) => formatNumber(km, 1) },
    { heading: 'Cost', unit: currency, width: 72, value: ({ cost }) => cost },
  ]
}

/** "12 orders · 20 modules · 48.2 km · 950 USD" */
export function summariseMoves(moves: readonly NamedMove[], noun: string, currency: string): string {
  const sum = (key: 'modules' | 'km' | 'cost'): number => moves.reduce((total, move) => total + move[key], 0)
  const parts = [counted(moves.length, noun), counted(sum('modules'), 'module'), formatKm(sum('km'))]
  return [...parts, formatMoney(sum('cost'), currency)].join(' · ')
}
