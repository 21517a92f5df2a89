import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { call } from '../api/client'
import { Button, Notice, t, toastError } from '../ui'
import { FullHubAnswer } from './full-hub-question'
import { SilenceQuestion, unanswered } from './silence-question'
import { useUnopenedSites } from './unopened-sites'
import { useFindings } from './use-findings'

/** For a hub's dialog: what its history leaves open, however old, and the answers, which can be taken back. */
export function HubAnswers({ network, hubId }: { network: NetworkDetails; hubId: string }): ReactNode {
  const { networkId, given } = network
  const { silences, parcelsWhileClosed } = useFindings(network)
  const isUnopened = useUnopenedSites(network).some(({ id }) => id === hubId)
  const answers = given.settings.silences?.filter(({ hub_id }) => hub_id === hubId) ?? []
  const takeBack = (from: string): void =>
    void call('answerSilences', { networkId, silences: [{ hubId, from }], was: null }).catch(toastError)
  return (
    <>
      {isUnopened && <Notice title={t('findings.hub.unopened')}>{t('findings.hub.unopened-advice')}</Notice>}
      {parcelsWhileClosed
        .filter((span) => span.hubId === hubId)
        .map(({ field, from, to }) => (
          <Notice key={field} tone="warning">
            {t('findings.hub.while-closed', { field, from, to })}
          </Notice>
        ))}
      {unanswered(network, silences)
        .filter((silence) => silence.hubId === hubId)
        .map((silence) => (
          // The form holds the hub's last day, and would write over one that was set behind it.
          <SilenceQuestion key={`${silence.from} ${silence.carrier}`} {...{ network, silence }} offersClosing={false} />
        ))}
      {answers.map(({ from, was }) => (
        <Notice key={from} action={<Button onClick={() => takeBack(from)}>{t('findings.hub.take-back')}</Button>}>
          {t('findings.hub.answer', { from, was })}
        </Notice>
      ))}
      <FullHubAnswer {...{ network, hubId }} />
    </>
  )
}
