import { useMemo, useState, type ReactNode } from 'react'
import type { ComparedSite } from '../../api/compare'
import { figureTexts } from '../../text/figure-text'
import type { Settings } from '../../model/settings'
import { SiteName } from '../map/site-name'
import { formatChange, formatNumber, LinkButton, Table, type Column } from '../ui'
import { inputWords } from './input-words'
import { TOPICS, type InputDifference, type Comparison, type MoveComparison } from '../../model/comparison'

export function FigureTable({ comparison: { figures, currencies } }: { comparison: Comparison }): ReactNode {
  return (
    <table className="cost-table figures" aria-label="Costs and risk">
      <thead>
        <tr>
          <th scope="col">Costs and risk</th>
          <th scope="col">A</th>
          <th scope="col">B</th>
          <th scope="col">B less A</th>
        </tr>
      </thead>
      <tbody>
        {figures.map((figure) => (
          <tr key={figure.name} className={figure.name === 'total' ? 'total' : undefined}>
            <th scope="row">{figure.label}</th>
            {figureTexts(figure, currencies).map((text, column) => (
              <td key={column}>{text}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

/** A new week's stock differs at most sites, and must not bury the one rule that matters. */
const FIRST_OF_A_TOPIC = 6

export function InputTable({
  inputs,
  settings,
}: {
  inputs: readonly InputDifference[]
  settings: Settings
}): ReactNode {
  const [opened, setOpened] = useState<readonly string[]>([])
  if (inputs.length === 0) return <p className="muted">Both were made from the same input.</p>
  const wordsOf = inputWords(settings)
  const topics = Object.entries(TOPICS).map(([topic, title]) => {
    const all = inputs.filter((difference) => difference.topic === topic)
    const shown = opened.includes(topic) || all.length <= FIRST_OF_A_TOPIC + 1 ? all : all.slice(0, FIRST_OF_A_TOPIC)
    if (all.length === 0) return null
    return (
      <tbody key={topic}>
        {shown.map(wordsOf).map(({ about, texts }, row) => (
          <tr key={row}>
            <td className="muted">{row === 0 ? title : <span className="visually-hidden">{title}</span>}</td>
            {topic === 'what-if' ? (
              <td colSpan={3}>{shown[row].values[0] === null ? `Only in B: ${texts[1]}` : `Only in A: ${texts[0]}`}</td>
            ) : (
              <>
                <td>{about}</td>
                <td>{texts[0]}</td>
                <td>{texts[1]}</td>
              </>
            )}
          </tr>
        ))}
        {shown !== all && (
          <tr>
            <td />
            <td colSpan={3}>
              <LinkButton onClick={() => setOpened([...opened, topic])}>
                Show {formatNumber(all.length - shown.length)} more under {title}
              </LinkButton>
            </td>
          </tr>
        )}
      </tbody>
    )
  })
  return (
    <table className="input-table figures" aria-label="Differences in the input">
      <thead>
        <tr>
          <th scope="col" colSpan={2}>
            Differences in the input
          </th>
          <th scope="col">A</th>
          <th scope="col">B</th>
        </tr>
      </thead>
      {topics}
    </table>
  )
}

const SIDES = ['A', 'B'] as const

const SITE_COLUMNS: Column<ComparedSite>[] = [
  { heading: 'Site', value: ({ name }) => name, render: ({ name }) => <SiteName name={name} /> },
  ...SIDES.map((heading, side): Column<ComparedSite> => {
    return { heading, unit: 'modules', width: 66, value: ({ values }) => values[side]?.modules }
  }),
  {
    heading: 'B less A',
    unit: 'modules',
    width: 76,
    value: ({ moreModules }) => moreModules,
    render: ({ moreModules }) => formatChange(moreModules),
  },
  ...SIDES.map((letter, side): Column<ComparedSite> => {
    const risk = ({ values }: ComparedSite): number | undefined => values[side]?.risk
    const render = (site: ComparedSite): string => (risk(site) === undefined ? '–' : formatNumber(100 * risk(site)!, 1))
    return { heading: `Risk ${letter}`, unit: '% of days', width: 74, value: risk, render }
  }),
]

export function SiteTable(props: {
  sites: readonly ComparedSite[]
  selectedId: string | null
  onSelect: (siteId: string) => void
}): ReactNode {
  const { sites, selectedId, onSelect } = props
  const rows = useMemo(() => sites.filter(({ id, differs }) => differs || id === selectedId), [sites, selectedId])
  return (
    <Table
      label="Differences by site"
      columns={SITE_COLUMNS}
      rows={rows}
      rowKey={({ id }) => id}
      selectedKey={selectedId}
      onSelect={({ id }) => onSelect(id)}
      empty="In this week every site has the same modules, and about the same risk, in both."
    />
  )
}

export function MoveTable({
  sites,
  moves,
}: {
  sites: readonly ComparedSite[]
  moves: readonly MoveComparison[]
}): ReactNode {
  const columns = useMemo((): Column<MoveComparison>[] => {
    const names = new Map(sites.map(({ id, name }) => [id, name]))
    const end = (heading: string, field: 'from' | 'to'): Column<MoveComparison> => ({
      heading,
      value: (move) => names.get(move[field]),
      render: (move) => <SiteName name={names.get(move[field])!} />,
    })
    const amounts = SIDES.map((heading, side): Column<MoveComparison> => {
      return { heading, unit: 'modules', width: 72, value: ({ modules }) => modules[side] }
    })
    return [end('From', 'from'), end('To', 'to'), ...amounts]
  }, [sites])
  return (
    <Table
      label="Differences in the moves"
      columns={columns}
      rows={moves}
      rowKey={(_, index) => index}
      empty="Both make the same moves in this week."
    />
  )
}
