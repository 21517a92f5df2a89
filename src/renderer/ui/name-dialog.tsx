import type { ReactNode } from 'react'
import { z } from 'zod'
import { name as nameSchema } from '../../api/call'
import { ActionDialog } from './dialog'
import { useForm } from './form'
import { t } from './words'

export function NameDialog(props: {
  title: string
  name: string
  onName: (name: string) => Promise<unknown>
  onClose: () => void
}): ReactNode {
  const form = useForm({ name: { label: t('ui.name') } }, { name: props.name })
  async function rename(): Promise<unknown> {
    const checked = form.check(z.object({ name: nameSchema }))
    return checked ? props.onName(checked.name) : false
  }
  return (
    <ActionDialog title={props.title} action={t('ui.rename')} onAction={rename} onClose={props.onClose}>
      {form.field('name')}
    </ActionDialog>
  )
}
