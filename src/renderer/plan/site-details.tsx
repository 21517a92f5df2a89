import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { msg } from '../../model/message'
import type { Plan, PlanWeek } from '../../model/plan'
import { describeHubRules } from '../rules/hub-rules'
import { navigate } from '../shell/navigation'
import { capitalise, Facts, formatNumber, IconButton, LinkButton, rich, t, type Fact } from '../ui'
import { useHubWhy } from '../why/hub-why'
import { MIN_DIVERTED_PARCELS } from './map-marks'
import { entryOf, type SiteRow } from './site-rows'
import { describeRisk, linkTo } from './wording'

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
  const isHub = cell !== undefined
  const nameOf = (siteId: string): string => sites.get(siteId)!.name
  const { currency } = plan
  const why = useHubWhy({ runId: outlook && runId, week: week.week, hubId: id, currency, nameOf, onSelect })
  const moves = week.moves.map((move) => ({ ...move, amount: move.modules }))
  const diverted = week.diversions
    .map((diversion) => ({ ...diversion, amount: diversion.m3 / parcelM3 }))
    .filter(({ amount }) => amount >= MIN_DIVERTED_PARCELS)

  function partners(label: string, flows: readonly Flow[], side: 'from' | 'to'): Fact | false {
    const own = flows.filter((flow) => flow[side === 'from' ? 'to' : 'from'] === id).sort((a, b) => b.amount - a.amount)
    const lines = own.slice(0, MAX_PARTNERS).map((flow, index) => {
      const values = { count: Math.round(flow.amount), side, site: nameOf(flow[side]) }
      const line = msg(flows === moves ? 'plan-ui.modules-with-site' : 'plan-ui.parcels-with-site', values)
      return <p key={index}>{rich(line, { link: linkTo(() => onSelect(flow[side])) })}</p>
    })
    const more = own.length - MAX_PARTNERS
    if (more > 0) lines.push(<p key="more">{t('plan-ui.more-sites', { side, more })}</p>)
    return own.length > 0 && [label, lines]
  }

  const about = [id !== name && id, isHub && t('plan-ui.cell', { cell }), address].filter(Boolean).join(' · ')
  const peak = outlook && t('plan-ui.peak-range', { peak: Math.round(outlook.peak), high: outlook.highPeak })
  const counts = plan.weeks.map((one, index) => {
    const count = formatNumber(entryOf(one.modules, id) ?? 0)
    return [index > 0 && ', ', one === week ? <strong key={one.week}>{count}</strong> : count]
  })
  const byWeek = rich(msg('plan-ui.modules-by-week'), { counts: () => <span>{counts}</span> })
  return (
    <section className="site-details" aria-label={t('plan-ui.selected-site')} tabIndex={0}>
      <header>
        <div className="fill">
          <h2>{name}</h2>
          <p className="muted small">{about}</p>
        </div>
        {isHub && <LinkButton onClick={() => navigate('demand', `hub:${id}`)}>{t('plan-ui.see-demand')}</LinkButton>}
        {actions}
        <IconButton label={t('plan-ui.close-details')} icon={X} size="small" onClick={() => onSelect(null)} />
      </header>
      <Facts
        facts={[
          [
            t('plan-ui.stock'),
            t('plan-ui.stock-of-site', { change, before: modules - change, modules, capacity, isHub }),
          ],
          !!site.rules && [t('plan-ui.rule'), describeHubRules(site.rules)],
          isClosed && [t('ui.status'), t('plan-ui.closed-now')],
          !!peak && [t('plan-ui.peak'), peak],
          !!outlook && [t('plan-ui.overflow'), capitalise(describeRisk(outlook.risk))],
          ...why.facts,
          partners(t('plan-ui.receives'), moves, 'from'),
          partners(t('plan-ui.sends'), moves, 'to'),
          !why.isAnswered && partners(t('plan-ui.diverts'), diverted, 'to'),
          partners(t('plan-ui.takes-in'), diverted, 'from'),
          plan.weeks.length > 1 && [t('plan-ui.by-week'), byWeek],
        ]}
      />
    </section>
  )
}
