import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { someOf } from '../../model/message'
import { call } from '../api/client'
import { Button, Dialog, Notice, t, toast, toastError } from '../ui'
import { hubNameIn, useFindings } from './use-findings'

/** Those with no answer. The findings lag behind one by as long as their job takes. */
function useHubsInDoubt(network: NetworkDetails): string[] {
  const answered = new Set(network.given.settings.full_hubs?.map(({ hub_id }) => hub_id))
  return useFindings(network).maybeFullHubs.filter((hubId) => !answered.has(hubId))
}

function answer(network: NetworkDetails, hubIds: string[], was: 'full' | 'steady'): void {
  const request = { networkId: network.networkId, hubIds }
  const undo = { label: t('ui.undo'), run: () => call('answerFullHubs', { ...request, was: null }) }
  const names = hubIds.map((hubId) => hubNameIn(network, hubId))
  call('answerFullHubs', { ...request, was })
    .then(() => toast(t('full-hubs.answered', { hubs: someOf(names, 3), was }), { action: undo }))
    .catch(toastError)
}

function FullHubQuestion({ network, hubId }: { network: NetworkDetails; hubId: string }): ReactNode {
  const name = hubNameIn(network, hubId)
  const answers = (
    <div className="row" role="group" aria-label={t('full-hubs.answers', { name })}>
      <Button onClick={() => answer(network, [hubId], 'full')}>{t('full-hubs.full')}</Button>
      <Button onClick={() => answer(network, [hubId], 'steady')}>{t('full-hubs.steady')}</Button>
    </div>
  )
  return (
    <Notice tone="warning" title={t('full-hubs.ask', { name })} action={answers}>
      {t('full-hubs.about')}
    </Notice>
  )
}

/** Several are asked about in a dialog, so that the week's other steps stay in view. */
export function FullHubQuestions({ network }: { network: NetworkDetails }): ReactNode {
  const hubIds = useHubsInDoubt(network)
  const [isOpen, setOpen] = useState(false)
  if (isOpen && hubIds.length === 0) setOpen(false)
  const questions = hubIds.map((hubId) => <FullHubQuestion key={hubId} {...{ network, hubId }} />)
  if (!isOpen && hubIds.length <= 1) return questions
  const names = hubIds.map((hubId) => hubNameIn(network, hubId))
  const allFull = <Button onClick={() => answer(network, hubIds, 'full')}>{t('full-hubs.all-full')}</Button>
  const actions = (
    <div className="row">
      {allFull}
      <Button onClick={() => setOpen(true)}>{t('full-hubs.each')}</Button>
    </div>
  )
  return (
    <>
      <Notice tone="warning" title={t('full-hubs.ask-many', { count: hubIds.length })} action={actions}>
        {t('full-hubs.about-many', { hubs: someOf(names, 3) })}
      </Notice>
      {isOpen && (
        <Dialog title={t('full-hubs.title')} size="medium" footer={allFull} onClose={() => setOpen(false)}>
          {questions}
        </Dialog>
      )}
    </>
  )
}

/** For a hub's dialog: the question, or the answer, which can be taken back. */
export function FullHubAnswer({ network, hubId }: { network: NetworkDetails; hubId: string }): ReactNode {
  const isInDoubt = useHubsInDoubt(network).includes(hubId)
  const given = network.given.settings.full_hubs?.find(({ hub_id }) => hub_id === hubId)
  if (!given) return isInDoubt && <FullHubQuestion {...{ network, hubId }} />
  const takeBack = (): void =>
    void call('answerFullHubs', { networkId: network.networkId, hubIds: [hubId], was: null }).catch(toastError)
  return (
    <Notice action={<Button onClick={takeBack}>{t('findings.hub.take-back')}</Button>}>
      {t('full-hubs.answer', { was: given.was })}
    </Notice>
  )
}
