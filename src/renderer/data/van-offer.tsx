import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { describePace, vanAnswersSchema } from '../../model/network-answers'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { closeVanOffer } from '../shell/preferences'
import { ActionDialog, Button, FieldGrid, Notice, say, t, toast, toastError, useForm } from '../ui'
import { usualVan, VAN_QUESTIONS, vanFields } from './van-questions'

/** Asks a network that was never asked whether it has a van, until the planner answers. */
export function VanOffer({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId, layout } = network
  const preferences = useAnswer('getSession', {}).data?.preferences
  const [isAsking, setAsking] = useState(false)
  const isAnswered = layout.settings.van_modules !== undefined || preferences?.askedAboutVan?.includes(networkId)
  const decline = (): void => void closeVanOffer(networkId).then(() => toast(t('van.offer.declined')), toastError)
  const actions = (
    <>
      <Button size="small" onClick={() => setAsking(true)}>
        {t('van.offer.accept')}
      </Button>
      <Button size="small" variant="quiet" onClick={decline}>
        {t('van.offer.decline')}
      </Button>
    </>
  )
  return (
    <>
      {preferences && !isAnswered && (
        <Notice title={t('van.offer.title')} action={actions}>
          {t('van.offer.about')}
        </Notice>
      )}
      {isAsking && <VanDialog network={network} onClose={() => setAsking(false)} />}
    </>
  )
}

function VanDialog({ network, onClose }: { network: NetworkDetails; onClose: () => void }): ReactNode {
  const { networkId, layout } = network
  const form = useForm(VAN_QUESTIONS, usualVan(layout.settings))
  async function save(): Promise<boolean> {
    const set = form.check(vanAnswersSchema)
    if (!set) return false
    await call('updateSettings', { networkId, set, reset: [] })
    await closeVanOffer(networkId)
    toast(t('van.dialog.saved'))
    return true
  }
  return (
    <ActionDialog
      title={t('setting.group.crew.title')}
      description={t('van.dialog.about')}
      size="medium"
      action={t('van.dialog.save')}
      onAction={save}
      onClose={onClose}
    >
      <FieldGrid>{vanFields(form, layout.settings.currency)}</FieldGrid>
      <p className="muted">{say(describePace(layout.settings))}</p>
    </ActionDialog>
  )
}
