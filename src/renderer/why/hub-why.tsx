/** What one module more or fewer would cost at a hub, as lines of its details. It is priced once the planner asks. */
import { useState, type ReactNode } from 'react'
import type { Week } from '../../model/calendar'
import { HALF_A_CENT, MIN_PARCELS } from '../../model/precision'
import { describeNeed, describeUsedCap, type HubExplanation, type StockOption } from '../../model/reasons'
import { useAnswer } from '../api/queries'
import { describeRisk } from '../plan/wording'
import { counted, formatKm, formatMoney, formatNumber, LinkButton, Spinner, type Fact } from '../ui'

interface HubInRun {
  /** Undefined where there is nothing to explain: a depot, or a plan that has not been saved. */
  readonly runId: number | undefined
  readonly week: Week
  readonly hubId: string
  readonly currency: string
  readonly nameOf: (siteId: string) => string
  readonly onSelect: (siteId: string) => void
}

const MAX_NEIGHBOURS = 4

/** Once asked, it goes on answering for each hub that is chosen. */
export function useHubWhy(hub: HubInRun): { facts: Fact[]; isAnswered: boolean } {
  const { runId, week, hubId } = hub
  const [isAsked, setAsked] = useState(false)
  const { data, error, refetch } = useAnswer('explainHub', isAsked && runId ? { runId, week, hubId } : null)
  if (runId === undefined) return { facts: [], isAnswered: false }
  if (data) return { facts: factsOf(data, hub), isAnswered: true }
  let state = <LinkButton onClick={() => setAsked(true)}>Price one module more and one fewer</LinkButton>
  if (error) {
    state = (
      <span role="alert">
        {error.message} <LinkButton onClick={() => void refetch()}>Try again</LinkButton>
      </span>
    )
  } else if (isAsked) {
    state = (
      <span className="row muted" role="status">
        <Spinner /> Pricing…
      </span>
    )
  }
  return { facts: [['Why', state]], isAnswered: false }
}

function factsOf({ planned, one_more, one_fewer, leans_on, cap_used_up }: HubExplanation, hub: HubInRun): Fact[] {
  const money = (value: number): string => formatMoney(value, hub.currency)

  function describe({ cost, overflow_risk, move_cost, barred_by }: StockOption): string {
    const more = cost - planned.cost
    const change =
      Math.abs(more) < HALF_A_CENT
        ? 'Costs the same'
        : more > 0
          ? `${money(more)} a week more`
          : `Saves ${money(-more)} a week`
    const move =
      more < -HALF_A_CENT && (move_cost === null ? ', but no depot has one' : `, for a move of ${money(move_cost)}`)
    const cap = more < -HALF_A_CENT && cap_used_up !== undefined ? `. ${describeUsedCap(cap_used_up)}` : ''
    const bar = barred_by ? `. Not allowed: ${describeNeed(barred_by, 'this hub')}` : cap
    return `${change}${move || ''}; ${overflow_risk > 0 ? `overflow ${describeRisk(overflow_risk)}` : 'no overflow'}${bar}`
  }

  const neighbours = leans_on.filter(({ parcels }) => parcels >= MIN_PARCELS)
  const lines: ReactNode[] = neighbours.slice(0, MAX_NEIGHBOURS).map(({ hub: id, km, parcels }) => (
    <p key={id}>
      <LinkButton onClick={() => hub.onSelect(id)}>{hub.nameOf(id)}</LinkButton>, {formatKm(km)}:{' '}
      {formatNumber(parcels, parcels < 10 ? 1 : 0)} parcels a week
    </p>
  ))
  if (neighbours.length > MAX_NEIGHBOURS)
    lines.push(<p key="">and {counted(neighbours.length - MAX_NEIGHBOURS, 'more hub')}</p>)
  return [
    ['One more', describe(one_more)],
    ['One fewer', one_fewer ? describe(one_fewer) : 'It has none to give up'],
    ['Leans on', lines.length > 0 ? lines : 'No neighbour'],
  ]
}
