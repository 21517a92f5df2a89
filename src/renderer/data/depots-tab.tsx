import { Plus, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { Site } from '../../model/network'
import { Button, formatNumber, IconButton, Table, type Column } from '../ui'
import { DeleteSiteDialog } from './delete-site-dialog'
import { DepotDialog } from './depot-dialog'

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
        <p className="muted">
          Depots keep the modules that no hub needs, and have no limit. Sending one back saves its cost at the hub, less
          its cost here.
        </p>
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
