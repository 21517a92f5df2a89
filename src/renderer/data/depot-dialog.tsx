import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Site } from '../../model/network'
import { depotRowSchema } from '../../model/tables'
import { call } from '../api/client'
import { ActionDialog, toast, useForm } from '../ui'
import { POSITION_FIELDS } from './position-fields'
import { SiteForm } from './site-form'

/** Edits this depot, or adds one. */
export function DepotDialog({
  network,
  depot,
  onClose,
}: {
  network: NetworkDetails
  depot?: Site
  onClose: () => void
}): ReactNode {
  const { networkId, layout } = network
  const disabled = depot !== undefined
  const form = useForm(
    {
      depot_id: { label: 'Id', disabled },
      name: { label: 'Name' },
      address: { label: 'Address' },
      ...POSITION_FIELDS,
      modules: { label: 'Spares', unit: 'modules', disabled, help: depot && 'Change it under Stock.' },
      holding_cost: {
        label: 'Cost of a module here',
        unit: `${layout.settings.currency} a week`,
        help: 'What goes on while it is a spare, such as its lease.',
        placeholder: depot ? '0' : String(layout.depots[0].holding_cost),
      },
    },
    depot ? { ...depot, depot_id: depot.id } : { modules: 0, holding_cost: layout.depots[0].holding_cost },
  )
  const { field } = form

  async function save(): Promise<unknown> {
    const row = form.check(depotRowSchema)
    if (!row) return false
    await call(depot ? 'updateDepot' : 'addDepot', {
      networkId,
      depot: { ...row, depot_id: depot?.id ?? row.depot_id },
    })
    return toast(`${depot ? 'Saved' : 'Added'} ${row.name ?? row.depot_id}.`)
  }

  return (
    <ActionDialog
      title={depot ? `Edit ${depot.name}` : 'Add a depot'}
      size="medium"
      action={depot ? 'Save' : 'Add the depot'}
      onAction={save}
      onClose={onClose}
    >
      <SiteForm form={form} idField={field('depot_id')} hubs={layout.hubs}>
        <div className="field-pair">
          {field('modules')}
          {field('holding_cost')}
        </div>
      </SiteForm>
    </ActionDialog>
  )
}
