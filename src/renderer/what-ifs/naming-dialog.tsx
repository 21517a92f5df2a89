import type { ReactNode } from 'react'
import { z } from 'zod'
import { name as nameSchema } from '../../api/call'
import type { WhatIfSummary } from '../../api/what-ifs'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { useSignature } from '../shell/signature'
import { ActionDialog, t, useForm } from '../ui'

const FIELDS = { name: { label: t('what-if-ui.name'), placeholder: t('what-if-ui.name-placeholder') } }

/** Makes a what-if, or gives one another name or note. */
export function NamingDialog(props: { networkId: number; whatIf?: WhatIfSummary; onClose: () => void }): ReactNode {
  const { networkId, whatIf, onClose } = props
  const form = useForm(FIELDS, { name: whatIf?.name })
  const { fields, sign } = useSignature({ note: whatIf?.note, example: t('what-if-ui.note-example') })
  async function save(): Promise<unknown> {
    const named = form.check(z.object({ name: nameSchema }))
    if (!named) return false
    const content = { ...named, changes: whatIf?.changes ?? [], signature: await sign() }
    if (whatIf) return call('updateWhatIf', { whatIfId: whatIf.whatIfId, ...content })
    return navigate('what-ifs', (await call('addWhatIf', { networkId, ...content })).whatIfId)
  }
  return (
    <ActionDialog
      title={whatIf ? t('what-if-ui.name-and-note') : t('what-if-ui.new-title')}
      action={whatIf ? t('what-if-ui.save-what-if') : t('what-if-ui.create-what-if')}
      onAction={save}
      onClose={onClose}
    >
      {form.field('name')}
      {fields}
    </ActionDialog>
  )
}
