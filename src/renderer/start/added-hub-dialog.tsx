import type { ReactNode } from 'react'
import type { Position } from '../../model/geography'
import { hubRowSchema, type HubRow } from '../../model/tables'
import { usePositionCheck } from '../data/position-check'
import { SITE_FIELDS, SiteDialog } from '../data/site-dialogs'
import { t, useForm } from '../ui'

/** Adds a hub that only the history names to a network that is not made yet. Its id is the history's word for it. */
export function AddedHubDialog(props: {
  word: string
  hubs: readonly Position[]
  hasStock: boolean
  onAdd: (hub: HubRow) => void
  onClose: () => void
}): ReactNode {
  const { word, hubs, hasStock, onAdd, onClose } = props
  const form = useForm(
    {
      hub_id: { label: t('ui.id'), disabled: true },
      ...SITE_FIELDS,
      modules: { label: t('data.hub.modules'), unit: t('ui.unit.modules'), placeholder: '0' },
    },
    { hub_id: word, name: word },
  )
  const position = usePositionCheck(form, hubs, 'hub')
  async function onSave(): Promise<string | null> {
    const hub = form.check(hubRowSchema)
    if (!hub || !position.passes()) return null
    onAdd(hub)
    return hub.name ?? word
  }
  return (
    <SiteDialog
      kind="hub"
      idField={form.field('hub_id')}
      nameOnMap={word}
      positionNotice={position.notice}
      {...{ form, hubs, onSave, onClose }}
    >
      {hasStock && form.field('modules')}
    </SiteDialog>
  )
}
