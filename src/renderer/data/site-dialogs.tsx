/** What the dialogs for hubs and for depots share. */
import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Position } from '../../model/geography'
import type { Site } from '../../model/network'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { ActionDialog, Loaded, say, t, toast, type Form } from '../ui'
import { POSITION_FIELDS, PositionMap } from './position-fields'

export const SITE_FIELDS = { name: { label: t('ui.name') }, address: { label: t('ui.address') }, ...POSITION_FIELDS }

/** Adds or edits a site: its id, name and address above `children`, beside its position. */
export function SiteDialog(props: {
  kind: 'hub' | 'depot'
  /** The name of the site that is edited. A new one has none. */
  name?: string
  form: Pick<Form<keyof typeof SITE_FIELDS>, 'field' | 'pair' | 'values' | 'set'>
  idField: ReactNode
  hubs: readonly Position[]
  /** What `usePositionCheck` has to say. */
  positionNotice: ReactNode
  nameOnMap?: string
  /** Resolves to the name that was saved, or to null if a field is wrong. */
  onSave: () => Promise<string | null>
  onClose: () => void
  children: ReactNode
  below?: ReactNode
}): ReactNode {
  const { kind, name, form, idField, hubs, positionNotice, nameOnMap, onSave, onClose, children, below } = props
  const isNew = name === undefined
  const title = isNew ? t('data.site.add-title', { kind }) : t('ui.edit-named', { name })
  const action = isNew ? t('data.site.add', { kind }) : t('ui.save')
  const onAction = (): Promise<unknown> =>
    onSave().then((saved) => saved !== null && toast(t('data.site.saved', { isNew, name: saved })))
  return (
    <ActionDialog size="medium" {...{ title, action, onAction, onClose }}>
      <div className="site-form">
        <div className="stack">
          <div className="field-pair">{[idField, form.field('name')]}</div>
          {form.field('address')}
          {children}
        </div>
        <div className="stack">
          <PositionMap form={form} hubs={hubs} name={nameOnMap} />
          {form.pair('lat', 'lon')}
        </div>
      </div>
      {positionNotice}
      {below}
    </ActionDialog>
  )
}

export function DeleteSiteDialog(props: { network: NetworkDetails; site: Site; onClose: () => void }): ReactNode {
  const { network, site, onClose } = props
  const { id: siteId, name } = site
  const query = useAnswer('previewDeleteSite', { networkId: network.networkId, siteId })
  const onAction = (): Promise<void> =>
    call('deleteSite', { networkId: network.networkId, siteId }).then(() => toast(t('data.site.deleted', { name })))
  return (
    <ActionDialog
      title={t('ui.delete-named', { name })}
      description={t('data.site.delete-about', { isHub: 'cell' in site })}
      action={t('ui.delete')}
      isDestructive
      {...{ onAction, onClose }}
    >
      <Loaded query={query}>{(effects) => effects.map((effect, at) => <p key={at}>{say(effect)}</p>)}</Loaded>
    </ActionDialog>
  )
}
