import { Plus, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Site } from '../../model/network'
import { depotRowSchema } from '../../model/tables'
import { call } from '../api/client'
import { ActionDialog, Button, formatNumber, IconButton, Table, toast, useForm, type Column } from '../ui'
import { DeleteSiteDialog } from './delete-site-dialog'
import { POSITION_FIELDS, PositionMap } from './position-fields'

export function DepotsTab({ network }: { network: NetworkDetails }): ReactNode {
  const { depots, settings } = network.layout
  const [task, setTask] = useState<{ kind: 'edit'; depot?: Site } | { kind: 'delete'; depot: Site }>()
  const onClose = (): void => setTask(undefined)
  const columns: Column<Site>[] = [
    { heading: 'Depot', value: ({ name }) => name },
    { heading: 'Id', width: 110, value: ({ id }) => id },
    { heading: 'Address', value: ({ address }) => address },
    { heading: 'Position', width: 170, render: ({ lat, lon }) => `${formatNumber(lat, 4)}, ${formatNumber(lon, 4)}` },
    { heading: 'Spares', unit: 'modules', width: 84, value: ({ modules }) => modules },
    {
      heading: 'Module cost',
      unit: `${settings.currency} a week`,
      width: 110,
      value: (depot) => depot.holding_cost,
      render: (depot) => formatNumber(depot.holding_cost, 2),
    },
    {
      heading: 'Actions',
      header: null,
      width: 96,
      render: (depot) => (
        <div className="row">
          <Button size="small" aria-label={`Edit ${depot.name}`} onClick={() => setTask({ kind: 'edit', depot })}>
            Edit
          </Button>
          <IconButton
            label={`Delete ${depot.name}`}
            icon={Trash2}
            size="small"
            disabled={depots.length === 1}
            onClick={() => setTask({ kind: 'delete', depot })}
          />
        </div>
      ),
    },
  ]
  return (
    <>
      <div className="row">
        <p className="muted">Depots keep the modules that no hub needs, and have no limit.</p>
        <Button className="push" icon={Plus} onClick={() => setTask({ kind: 'edit' })}>
          Add a depot…
        </Button>
      </div>
      <Table label="Depots" columns={columns} rows={depots} rowKey={({ id }) => id} />
      {task?.kind === 'edit' && <DepotDialog {...{ network, onClose }} depot={task.depot} />}
      {task?.kind === 'delete' && <DeleteSiteDialog {...{ network, onClose }} site={task.depot} />}
    </>
  )
}

function DepotDialog({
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
      holding_cost: { label: 'Cost of a module here', unit: `${layout.settings.currency} a week`, placeholder: '0' },
    },
    depot ? { ...depot, depot_id: depot.id } : { modules: 0 },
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
      <div className="site-form">
        <div className="stack">
          <div className="field-pair">
            {field('depot_id')}
            {field('name')}
          </div>
          {field('address')}
          <div className="field-pair">
            {field('modules')}
            {field('holding_cost')}
          </div>
        </div>
        <div className="stack">
          <PositionMap form={form} hubs={layout.hubs} />
          <div className="field-pair">
            {field('lat')}
            {field('lon')}
          </div>
        </div>
      </div>
    </ActionDialog>
  )
}
