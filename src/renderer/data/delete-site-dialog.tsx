import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Site } from '../../model/network'
import { call } from '../api/client'
import { ActionDialog, toast } from '../ui'

export function DeleteSiteDialog(props: { network: NetworkDetails; site: Site; onClose: () => void }): ReactNode {
  const { network, site, onClose } = props
  const advice = 'cell' in site ? ' For a hub that is shutting down, use “Close the hub” instead.' : ''
  return (
    <ActionDialog
      title={`Delete ${site.name}?`}
      description={`This is for a site that was entered by mistake. Its roster, rules, distances and events go with it, for good.${advice}`}
      action="Delete"
      isDestructive
      onAction={() =>
        call('deleteSite', { networkId: network.networkId, siteId: site.id }).then(() => toast(`Deleted ${site.name}.`))
      }
      onClose={onClose}
    />
  )
}
