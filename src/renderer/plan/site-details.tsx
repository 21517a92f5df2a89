import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Plan, PlanWeek } from '../../model/plan'
import { describeHubRule } from '../rules/hub-rules'
import { navigate } from '../shell/navigation'
import { capitalise, counted, Facts, formatNumber, formatParcels, IconButton, LinkButton, type Fact } from '../ui'
import { useHubWhy } from '../why/hub-why'
import { MIN_POOLED_PARCELS } from './plan-scene'
import { entryOf, type SiteRow } from './site-rows'
import { describeRisk } from './wording'

interface SiteDetailsProps {
  /** The run whose plan this is, unless it has unsaved edits. */
  readonly runId?: number
  readonly site: SiteRow
  readonly plan: Plan
  readonly week: PlanWeek
  readonly sites: ReadonlyMap<string, SiteRow>
  readonly parcelM3: number
  readonly actions?: ReactNode
  readonly onSelect: (siteId: string | null) => void
}

interface Flow {
  readonly from: string
  readonly to: string
  readonly amount: number
}

const MAX_PARTNERS = 4

/** One hub or depot in the week shown. */
export function SiteDetails(props: SiteDetailsProps): ReactNode {
  const { runId, site, plan, week, sites, parcelM3, actions, onSelect } = props
  const { id, name, cell, address, modules, change, capacity, outlook, isClosed } = site
  const why = useHubWhy({
    runId: outlook && runId,
    week: week.week,
    hubId: id,
    currency: plan.currency,
    nameOf: (siteId) => sites.get(siteId)!.name,
    onSelect,
  })
  const moves = week.moves.map((move) => ({ ...move, amount: move.modules }))
  const pooled = week.diversions
    .map((diversion) => ({ ...diversion, amount: diversion.m3 / parcelM3 }))
    .filter(({ amount }) => amount >= MIN_POOLED_PARCELS)

  function partners(label: string, flows: readonly Flow[], side: 'from' | 'to', unit: string): Fact | false {
    const own = flows.filter((flow) => flow[side === 'from' ? 'to' : 'from'] === id).sort((a, b) => b.amount - a.amount)
    const lines = own.slice(0, MAX_PARTNERS).map((flow, index) => (
      <p key={index}>
        {counted(Math.round(flow.amount), unit)} {unit === 'parcel' && 'a week '}
        {side} <LinkButton onClick={() => onSelect(flow[side])}>{sites.get(flow[side])!.name}</LinkButton>
      </p>
    ))
    const rest = own.length > MAX_PARTNERS && (
      <p key="rest">
        and {side} {counted(own.length - MAX_PARTNERS, 'more site')}
      </p>
    )
    return own.length > 0 && [label, [...lines, rest]]
  }

  const stock =
    change === 0 ? counted(modules, 'module') : `${formatNumber(modules - change)} → ${counted(modules, 'module')}`
  const byWeek = plan.weeks.map((one, index) => {
    const count = formatNumber(entryOf(one.modules, id) ?? 0)
    return (
      <span key={one.week}>
        {index > 0 && ', '}
        {one === week ? <strong>{count}</strong> : count}
      </span>
    )
  })
  return (
    <section className="site-details" aria-label="Selected site" tabIndex={0}>
      <header>
        <div className="fill">
          <h2>{name}</h2>
          <p className="muted small">
            {[id !== name && id, cell !== undefined && `Cell ${cell}`, address].filter(Boolean).join(' · ')}
          </p>
        </div>
        {cell !== undefined && <LinkButton onClick={() => navigate('demand', `hub:${id}`)}>See demand</LinkButton>}
        {actions}
        <IconButton label="Close details" icon={X} size="small" onClick={() => onSelect(null)} />
      </header>
      <Facts
        facts={[
          ['Stock', cell === undefined ? stock : `${stock}, with room for ${formatParcels(capacity)}`],
          !!site.rules && ['Rule', site.rules.map(describeHubRule).join('; ')],
          isClosed && ['Status', 'Closed this week'],
          !!outlook && ['Peak', `About ${formatParcels(outlook.peak)}; rarely over ${formatNumber(outlook.highPeak)}`],
          !!outlook && ['Overflow', capitalise(describeRisk(outlook.risk))],
          ...why.facts,
          partners('Receives', moves, 'from', 'module'),
          partners('Sends', moves, 'to', 'module'),
          !why.isAnswered && partners('Diverts', pooled, 'to', 'parcel'),
          partners('Takes in', pooled, 'from', 'parcel'),
          plan.weeks.length > 1 && ['By week', <>{byWeek} modules</>],
        ]}
      />
    </section>
  )
}
