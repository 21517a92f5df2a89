import type { Move } from '../../model/plan'
import { SiteName } from '../map/site-name'
import { t, type Column } from '../ui'

/** The From and To columns of a table of moves. A site that is not among `sites` goes by its id. */
export function fromAndToColumns(sites: readonly { id: string; name: string }[]): Column<Pick<Move, 'from' | 'to'>>[] {
  const names = new Map(sites.map(({ id, name }) => [id, name]))
  const nameOf = (id: string): string => names.get(id) ?? id
  return (['from', 'to'] as const).map((end) => ({
    heading: t(`plan-ui.${end}`),
    value: (move) => nameOf(move[end]),
    render: (move) => <SiteName name={nameOf(move[end])} />,
  }))
}
