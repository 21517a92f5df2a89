import { DoorClosed, DoorOpen, Ellipsis, Plus, Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { localToday, type IsoDate } from '../../model/calendar'
import type { Hub } from '../../model/network'
import {
  Badge,
  Button,
  counted,
  formatDate,
  IconButton,
  matchesSearch,
  Menu,
  MenuItem,
  SearchField,
  Table,
  type Column,
} from '../ui'
import { DeleteSiteDialog } from './delete-site-dialog'
import { HubDialog } from './hub-dialog'
import { CloseHubDialog, OpenHubDialog } from './hub-opening'

type Task = { kind: 'add' } | { kind: 'edit' | 'close' | 'open' | 'delete'; hub: Hub }

/** How a hub stands on the first day that will be planned. */
function standing({ opens, closes }: Hub, day: IsoDate): string {
  if (closes) return `${closes < day ? 'Closed' : 'Closes'} ${formatDate(closes)}`
  return opens && opens >= day ? `Opens ${formatDate(opens)}` : 'Open'
}

export function HubsTab({ network }: { network: NetworkDetails }): ReactNode {
  const { hubs, settings } = network.layout
  const [search, setSearch] = useState('')
  const [selected, setSelected] = useState<string>()
  const [task, setTask] = useState<Task>()
  const onClose = (): void => setTask(undefined)
  const rows = useMemo(
    () => hubs.filter(({ id, name, address, cell }) => matchesSearch(search, id, name, address, cell)),
    [hubs, search],
  )
  const day = network.nextWeek ?? localToday()
  const columns: Column<Hub>[] = [
    { heading: 'Hub', value: ({ name }) => name },
    ...(hubs.some(({ id, name }) => id !== name) ? [{ heading: 'Id', width: 90, value: ({ id }: Hub) => id }] : []),
    { heading: 'Address', value: ({ address }) => address },
    { heading: 'Cell', width: 110, value: ({ cell }) => cell },
    { heading: 'Has', unit: 'modules', width: 76, value: ({ modules }) => modules },
    {
      heading: 'Holds',
      unit: 'parcels',
      width: 72,
      value: ({ modules }) => (modules * settings.module_m3) / settings.parcel_m3,
    },
    {
      heading: 'Limits',
      unit: 'modules',
      width: 76,
      value: (hub) => hub.max_modules,
      render: (hub) => `${hub.min_modules}–${hub.max_modules}`,
    },
    {
      heading: 'Status',
      width: 160,
      value: (hub) => standing(hub, day),
      render: (hub) => (standing(hub, day) === 'Open' ? 'Open' : <Badge>{standing(hub, day)}</Badge>),
    },
    { heading: 'Actions', header: null, width: 96, render: (hub) => <HubActions {...{ hub, day }} onTask={setTask} /> },
  ]
  return (
    <>
      <div className="row">
        <SearchField label="Find a hub" value={search} onChange={setSearch} />
        <span className="muted">
          {search ? `${rows.length} of ` : ''}
          {counted(hubs.length, 'hub')}
        </span>
        <Button className="push" icon={Plus} onClick={() => setTask({ kind: 'add' })}>
          Add a hub…
        </Button>
      </div>
      <Table
        label="Hubs"
        {...{ columns, rows }}
        rowKey={({ id }) => id}
        selectedKey={selected}
        onSelect={({ id }) => setSelected(id)}
        onOpen={(hub) => setTask({ kind: 'edit', hub })}
        empty="No hub matches your search."
      />
      {task?.kind === 'add' && <HubDialog {...{ network, onClose }} onSaved={setSelected} />}
      {task?.kind === 'edit' && <HubDialog {...{ network, onClose }} hubId={task.hub.id} onSaved={setSelected} />}
      {task?.kind === 'close' && <CloseHubDialog {...{ network, onClose }} hub={task.hub} />}
      {task?.kind === 'open' && <OpenHubDialog {...{ network, onClose }} hub={task.hub} />}
      {task?.kind === 'delete' && <DeleteSiteDialog {...{ network, onClose }} site={task.hub} />}
    </>
  )
}

function HubActions({ hub, day, onTask }: { hub: Hub; day: IsoDate; onTask: (task: Task) => void }): ReactNode {
  return (
    <div className="row">
      <Button size="small" aria-label={`Edit ${hub.name}`} onClick={() => onTask({ kind: 'edit', hub })}>
        Edit
      </Button>
      <Menu trigger={<IconButton label={`More for ${hub.name}`} icon={Ellipsis} size="small" />}>
        {standing(hub, day) !== 'Open' && (
          <MenuItem icon={DoorOpen} onSelect={() => onTask({ kind: 'open', hub })}>
            Open the hub…
          </MenuItem>
        )}
        {!hub.closes && (
          <MenuItem icon={DoorClosed} onSelect={() => onTask({ kind: 'close', hub })}>
            Close the hub…
          </MenuItem>
        )}
        <MenuItem icon={Trash2} onSelect={() => onTask({ kind: 'delete', hub })}>
          Delete…
        </MenuItem>
      </Menu>
    </div>
  )
}
