/** What one module more or fewer would cost at a hub, as lines of its details. It is priced only on request. */
import { useState } from 'react'
import type { Week } from '../../model/calendar'
import { money, msg } from '../../model/message'
import { HALF_A_CENT, MIN_PARCELS } from '../../model/precision'
import { describeNeed, describeVisit, type HubExplanation, type StockOption } from '../../model/reasons'
import { useAnswer } from '../api/queries'
import { linkTo } from '../plan/wording'
import { formatNumber, LinkButton, rich, sayError, Spinner, t, type Fact } from '../ui'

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

/** After the first request, each hub that is selected is priced without another click. */
export function useHubWhy(hub: HubInRun): { facts: Fact[]; isAnswered: boolean } {
  const { runId, week, hubId } = hub
  const [isAsked, setAsked] = useState(false)
  const { data, error, refetch } = useAnswer('explainHub', isAsked && runId ? { runId, week, hubId } : null)
  if (runId === undefined) return { facts: [], isAnswered: false }
  if (data) return { facts: factsOf(data, hub), isAnswered: true }
  let state = <LinkButton onClick={() => setAsked(true)}>{t('why-ui.price-hub')}</LinkButton>
  if (error) {
    state = (
      <span role="alert">
        {sayError(error)} <LinkButton onClick={() => void refetch()}>{t('ui.try-again')}</LinkButton>
      </span>
    )
  } else if (isAsked) {
    state = (
      <span className="row muted" role="status">
        <Spinner /> {t('why-ui.pricing')}
      </span>
    )
  }
  return { facts: [[t('why-ui.why'), state]], isAnswered: false }
}

function factsOf(explanation: HubExplanation, hub: HubInRun): Fact[] {
  const { planned, one_more, one_fewer, leans_on, cap_used_up, short_size } = explanation
  function describe(option: StockOption): string {
    const { cost, overflow_risk: risk, move_cost, barred_by } = option
    const more = cost - planned.cost
    const [amount, isSaving] = [money(Math.abs(more), hub.currency), more <= -HALF_A_CENT]
    const move = move_cost === null ? undefined : money(move_cost, hub.currency)
    const change = isSaving
      ? msg('why-ui.option-saves', { amount, move })
      : msg('why-ui.option-costs', { amount, isSame: more < HALF_A_CENT })
    const cap = isSaving && cap_used_up !== undefined ? msg('reason.cap-used-up', { cap: cap_used_up }) : undefined
    const limit = barred_by ? msg('why-ui.not-allowed', { need: describeNeed(barred_by, t('why-ui.this-hub')) }) : cap
    const visit = describeVisit(option, hub.currency)
    if (visit)
      return t('trip-why.option', { change: isSaving ? msg('trip-why.saves', { amount }) : change, risk, visit, limit })
    return t('why-ui.option', { change, risk, limit })
  }

  const neighbours = leans_on.filter(({ parcels }) => parcels >= MIN_PARCELS)
  const lines = neighbours.slice(0, MAX_NEIGHBOURS).map(({ hub: id, km, parcels }) => {
    const values = { name: hub.nameOf(id), km, parcels: formatNumber(parcels, parcels < 10 ? 1 : 0) }
    return <p key={id}>{rich(msg('why-ui.neighbour', values), { link: linkTo(() => hub.onSelect(id)) })}</p>
  })
  const count = neighbours.length - MAX_NEIGHBOURS
  if (count > 0) lines.push(<p key="">{t('why-ui.more-hubs', { count })}</p>)
  const doors: Fact[] = short_size
    ? [[t('doors.heading'), t('doors.when-full', { short: msg('doors.runs-out', { ...short_size }) })]]
    : []
  return [
    ...doors,
    [t('why-ui.one-more'), describe(one_more)],
    [t('why-ui.one-fewer'), one_fewer ? describe(one_fewer) : t('why-ui.has-none')],
    [t('why-ui.leans-on'), lines.length > 0 ? lines : t('why-ui.no-neighbour')],
  ]
}
