import type { ReactNode } from 'react'
import type { ParcelsWhileClosed } from '../../api/findings'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks } from '../../model/calendar'
import { msg, someOf } from '../../model/message'
import { closureOn, closuresOf } from '../../model/closures'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice, t, toast, toastError } from '../ui'
import { FullHubQuestions } from './full-hub-question'
import { SilenceQuestions, unanswered } from './silence-question'
import { hubNameIn, isRecent, useFindings } from './use-findings'

/** A source that has stopped counts as recent for so much longer, as it was first taken to be late. */
const STOPPED_SOURCE_WEEKS = 12

/** What the latest weeks of history leave open. Each has a safe default, so a plan waits for none of them. */
export function HistoryQuestions({ network }: { network: NetworkDetails }): ReactNode {
  const findings = useFindings(network)
  const recent = <Span extends { to: string }>(spans: readonly Span[]): Span[] =>
    spans.filter(({ to }) => isRecent(network, to))
  const gaps = recent(findings.gaps).map((gap) => msg('history-file.days', { ...gap, isOneDay: gap.from === gap.to }))
  const late = findings.lateSources
    .filter(({ hasStopped }) => !hasStopped)
    .map(({ carrier, lastDate }) =>
      t('findings.late-source', { hasSource: Boolean(carrier), source: carrier ?? '', lastDate }),
    )
  const stopped = findings.lateSources
    .filter(({ hasStopped, lastDate }) => hasStopped && isRecent(network, addWeeks(lastDate, STOPPED_SOURCE_WEEKS)))
    .map(({ carrier = '', lastDate }) =>
      t('findings.stopped-source', { hasSource: carrier !== '', source: carrier, lastDate }),
    )
  // A hub that has long been silent and has no modules left is no longer at stake.
  const stocked = new Set(network.layout.hubs.flatMap(({ id, modules }) => (modules > 0 ? id : [])))
  const silences = recent(findings.silences).filter(
    ({ hubId, isTakenAsQuiet }) => !isTakenAsQuiet || stocked.has(hubId),
  )
  const missing = gaps.length > 0 ? [...late, t('findings.gaps', { days: someOf(gaps, 3) })] : late
  return (
    <>
      {missing.length > 0 && (
        <Notice tone="warning" title={missing.join(' ')}>
          {t('findings.missing-advice')}{' '}
          <LinkButton onClick={() => navigate('data', 'files')}>{t('findings.see-exports')}</LinkButton>
        </Notice>
      )}
      {stopped.length > 0 && (
        <Notice tone="warning" title={stopped.join(' ')}>
          {t('findings.stopped-advice')}
        </Notice>
      )}
      <SilenceQuestions network={network} silences={unanswered(network, silences)} />
      <FullHubQuestions network={network} />
      <ParcelsLeftOut network={network} spans={recent(findings.parcelsWhileClosed)} />
    </>
  )
}

function ParcelsLeftOut(props: { network: NetworkDetails; spans: readonly ParcelsWhileClosed[] }): ReactNode {
  const { network, spans } = props
  const { networkId, given } = network
  const rowOf = (hubId: string): NetworkDetails['given']['hubs'][number] | undefined =>
    given.hubs.find(({ hub_id }) => hub_id === hubId)
  // The findings lag behind a changed date by as long as their job takes.
  const open = spans.filter(({ hubId, field, from }) => {
    if (field === 'closures') return closureOn(closuresOf(rowOf(hubId) ?? {}), from) !== undefined
    const date = rowOf(hubId)?.[field]
    return date !== undefined && (field === 'opens' ? from < date : from > date)
  })
  if (open.length === 0) return null
  const [first] = open
  const name = hubNameIn(network, first.hubId)

  async function count(): Promise<void> {
    const { hubId, field, from } = first
    if (field === 'opens') await call('updateHub', { networkId, hub: { ...rowOf(hubId)!, opens: from } })
    else await call('openHub', { networkId, hubId, firstDay: from })
    toast(t('data.open-hub.done', { name, day: from }))
  }

  const action = <Button onClick={() => void count().catch(toastError)}>{t('findings.while-closed.count')}</Button>
  return (
    <Notice tone="warning" title={t('findings.while-closed.ask', { name, from: first.from })} action={action}>
      {t('findings.while-closed.about', {
        field: first.field,
        date: first.field === 'closures' ? first.from : rowOf(first.hubId)![first.field]!,
        others: open.length - 1,
      })}
    </Notice>
  )
}
