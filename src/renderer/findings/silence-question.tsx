import { useState, type ReactNode } from 'react'
import type { OpenSilence } from '../../api/findings'
import type { NetworkDetails } from '../../api/networks'
import { dateOf, dayOf } from '../../model/calendar'
import { someOf } from '../../model/message'
import { call } from '../api/client'
import { CloseHubDialog } from '../data/hub-opening'
import { Button, Dialog, Notice, t, toast, toastError } from '../ui'
import { hubNameIn } from './use-findings'

/** More than these are asked about in a dialog, so that the week's other steps stay in view. */
const MAX_ASKED_IN_PLACE = 2

/** Those that have no answer. The findings lag behind one by as long as their job takes. */
export function unanswered({ given, layout }: NetworkDetails, silences: readonly OpenSilence[]): OpenSilence[] {
  const answered = new Set(given.settings.silences?.map(({ hub_id, from }) => `${from} ${hub_id}`))
  const lastDays = new Map(layout.hubs.map(({ id, closes }) => [id, closes]))
  return silences.filter(
    ({ hubId, from }) => !answered.has(`${from} ${hubId}`) && from <= (lastDays.get(hubId) ?? from),
  )
}

function answer(network: NetworkDetails, about: readonly OpenSilence[], was: 'offline' | 'quiet'): void {
  const request = { networkId: network.networkId, silences: about.map(({ hubId, from }) => ({ hubId, from })) }
  const undo = { label: t('ui.undo'), run: () => call('answerSilences', { ...request, was: null }) }
  const hubs = namesOf(network, about)
  call('answerSilences', { ...request, was })
    .then(() => toast(t('findings.silence.answered', { hubs: someOf(hubs, 3), was }), { action: undo }))
    .catch(toastError)
}

function namesOf(network: NetworkDetails, silences: readonly OpenSilence[]): string[] {
  return [...new Set(silences.map(({ hubId }) => hubId))].map((hubId) => hubNameIn(network, hubId))
}

export function SilenceQuestion(props: {
  network: NetworkDetails
  silence: OpenSilence
  offersClosing?: boolean
}): ReactNode {
  const { network, silence, offersClosing = true } = props
  const { hubId, carrier, from, to, isOngoing, isTakenAsQuiet } = silence
  const [isClosing, setClosing] = useState(false)
  const hub = network.layout.hubs.find(({ id }) => id === hubId)
  if (!hub) return null
  // A hub that has had parcels since, or still has them from another source, has not closed.
  const mayBeClosed = offersClosing && isOngoing && carrier === undefined
  const answers = (
    <div className="row" role="group" aria-label={t('findings.silence.answers', { name: hub.name })}>
      <Button onClick={() => answer(network, [silence], 'offline')}>{t('findings.silence.offline')}</Button>
      {mayBeClosed && <Button onClick={() => setClosing(true)}>{t('findings.silence.closed')}</Button>}
      <Button onClick={() => answer(network, [silence], 'quiet')}>{t('findings.silence.quiet')}</Button>
    </div>
  )
  const due = Math.round(silence.expectedParcels)
  return (
    <>
      <Notice tone="warning" title={t('findings.silence.ask', { name: hub.name, mayBeClosed })} action={answers}>
        {t('findings.silence.about', {
          from,
          to,
          isOngoing,
          isTakenAsQuiet,
          due,
          hasSource: Boolean(carrier),
          source: carrier ?? '',
        })}
      </Notice>
      {isClosing && (
        <CloseHubDialog {...{ network, hub }} lastDay={dateOf(dayOf(from) - 1)} onClose={() => setClosing(false)} />
      )}
    </>
  )
}

export function SilenceQuestions(props: { network: NetworkDetails; silences: readonly OpenSilence[] }): ReactNode {
  const { network, silences } = props
  const [isOpen, setOpen] = useState(false)
  if (isOpen && silences.length === 0) setOpen(false)
  const questions = silences.map((silence) => (
    <SilenceQuestion key={`${silence.from} ${silence.carrier} ${silence.hubId}`} {...{ network, silence }} />
  ))
  if (!isOpen && silences.length <= MAX_ASKED_IN_PLACE) return questions
  const hubs = namesOf(network, silences)
  const allOffline = (
    <Button onClick={() => answer(network, silences, 'offline')}>{t('findings.silences.all-offline')}</Button>
  )
  const actions = (
    <div className="row">
      {allOffline}
      <Button onClick={() => setOpen(true)}>{t('findings.silences.each')}</Button>
    </div>
  )
  return (
    <>
      <Notice tone="warning" title={t('findings.silences.ask', { count: hubs.length })} action={actions}>
        {t('findings.silences.about', { hubs: someOf(hubs, 3), hasLong: silences.some((one) => one.isTakenAsQuiet) })}
      </Notice>
      {isOpen && (
        <Dialog
          title={t('findings.silences.title')}
          description={t('findings.silences.meanings')}
          size="medium"
          footer={allOffline}
          onClose={() => setOpen(false)}
        >
          {questions}
        </Dialog>
      )}
    </>
  )
}
