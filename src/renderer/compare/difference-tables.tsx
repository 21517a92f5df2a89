import { useMemo, type ReactNode } from 'react'
import type { ComparedSite, RunComparison } from '../../api/compare'
import type { Comparison, MoveComparison } from '../../model/comparison'
import { figureTexts } from '../../text/figure-text'
import { SiteName } from '../map/site-name'
import { fromAndToColumns } from '../plan/site-columns'
import { formatChange, formatNumber, say, t, Table, type Column } from '../ui'

export function FigureTable({ comparison: { figures, currencies } }: { comparison: Comparison }): ReactNode {
  return (
    <table className="cost-table figures" aria-label={t('compare-ui.costs-and-risk')}>
      <thead>
        <tr>
          <th scope="col">{t('compare-ui.costs-and-risk')}</th>
          <th scope="col">A</th>
          <th scope="col">B</th>
          <th scope="col">{t('compare-ui.b-less-a')}</th>
        </tr>
      </thead>
      <tbody>
        {figures.map((figure) => (
          <tr key={figure.name} className={figure.name === 'total' ? 'total' : undefined}>
            <th scope="row">{say(figure.label)}</th>
            {figureTexts(figure, currencies).map((text, column) => (
              <td key={column}>{text}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

const SIDES = ['A', 'B'] as const

function modulesColumns<Row>(width: number, modulesOf: (row: Row, side: number) => number | undefined): Column<Row>[] {
  return SIDES.map((heading, side) => ({
    heading,
    unit: t('ui.unit.modules'),
    width,
    value: (row) => modulesOf(row, side),
  }))
}

const SITE_COLUMNS: Column<ComparedSite>[] = [
  { heading: t('ui.site'), value: ({ name }) => name, render: ({ name }) => <SiteName name={name} /> },
  ...modulesColumns(66, ({ values }: ComparedSite, side) => values[side]?.modules),
  {
    heading: t('compare-ui.b-less-a'),
    unit: t('ui.unit.modules'),
    width: 76,
    value: ({ moreModules }) => moreModules,
    render: ({ moreModules }) => formatChange(moreModules),
  },
  ...SIDES.map((letter, side): Column<ComparedSite> => {
    const risk = ({ values }: ComparedSite): number | undefined => values[side]?.risk
    const render = (site: ComparedSite): string => (risk(site) === undefined ? '–' : formatNumber(100 * risk(site)!, 1))
    const heading = t('compare-ui.risk-of', { letter })
    return { heading, unit: t('compare-ui.percent-of-days'), width: 74, value: risk, render }
  }),
]

export function SiteDifferences(props: {
  sites: readonly ComparedSite[]
  selectedId: string | null
  onSelect: (siteId: string) => void
}): ReactNode {
  const { sites, selectedId, onSelect } = props
  const rows = useMemo(() => sites.filter(({ id, differs }) => differs || id === selectedId), [sites, selectedId])
  return (
    <Table
      label={t('compare-ui.differences-by-site')}
      columns={SITE_COLUMNS}
      rows={rows}
      rowKey={({ id }) => id}
      selectedKey={selectedId}
      onSelect={({ id }) => onSelect(id)}
      empty={t('compare-ui.same-sites')}
    />
  )
}

const LOAD_COLUMNS = modulesColumns(72, ({ modules }: MoveComparison, side) => modules[side])

export function MoveDifferences({ sites, moves }: Pick<RunComparison, 'sites' | 'moves'>): ReactNode {
  const columns = useMemo(() => [...fromAndToColumns(sites), ...LOAD_COLUMNS], [sites])
  return (
    <Table
      label={t('compare-ui.move-differences')}
      columns={columns}
      rows={moves}
      rowKey={(_, index) => index}
      empty={t('compare-ui.same-moves')}
    />
  )
}
