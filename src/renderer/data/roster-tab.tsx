import { Plus, Trash2, Users } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RosterRow } from '../../model/tables'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import {
  Button,
  counted,
  EmptyState,
  formatNumber,
  IconButton,
  Loaded,
  matchesSearch,
  SearchField,
  Table,
  toast,
  toastError,
  type Column,
} from '../ui'
import { formatHour, RosterDialog, WEEKDAYS } from './roster-dialog'

export function RosterTab({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId, layout } = network
  const query = useAnswer('getLists', { networkId, names: ['roster'] })
  const roster = query.data?.roster ?? []
  const [search, setSearch] = useState('')
  const [editing, setEditing] = useState<{ row?: RosterRow }>()
  const hubNames = new Map(layout.hubs.map(({ id, name }) => [id, name]))
  const placeOf = ({ place }: RosterRow): string => hubNames.get(place) ?? place
  const rows = roster.filter((row) => matchesSearch(search, row.place, placeOf(row), WEEKDAYS[row.weekday - 1]))

  async function save(changed: RosterRow[], message: string): Promise<void> {
    await call('saveLists', { networkId, roster: changed })
    toast(message, { action: { label: 'Undo', run: () => call('saveLists', { networkId, roster }) } })
  }

  function remove(gone: readonly RosterRow[]): void {
    const isGone = new Set(gone)
    save(
      roster.filter((row) => !isGone.has(row)),
      `Removed ${counted(gone.length, 'row')} from the roster.`,
    ).catch(toastError)
  }

  const describe = (row: RosterRow): string => `${placeOf(row)}, ${WEEKDAYS[row.weekday - 1]} ${formatHour(row.hour)}`
  const columns: Column<RosterRow>[] = [
    { heading: 'Hub or cell', value: placeOf },
    { heading: 'Who', width: 120, value: ({ place }) => (hubNames.has(place) ? 'Couriers' : 'Riders') },
    { heading: 'Day', width: 130, value: ({ weekday }) => weekday, render: ({ weekday }) => WEEKDAYS[weekday - 1] },
    {
      heading: 'Hours',
      width: 130,
      value: ({ hour }) => hour,
      render: ({ hour }) => `${formatHour(hour)}–${formatHour(hour + layout.settings.period_hours)}`,
    },
    {
      heading: 'Staff',
      unit: 'people',
      width: 80,
      value: ({ staff }) => staff,
      render: ({ staff }) => formatNumber(staff, Number.isInteger(staff) ? 0 : 1),
    },
    {
      heading: 'Actions',
      header: null,
      width: 96,
      render: (row) => (
        <div className="row">
          <Button size="small" aria-label={`Edit ${describe(row)}`} onClick={() => setEditing({ row })}>
            Edit
          </Button>
          <IconButton label={`Remove ${describe(row)}`} icon={Trash2} size="small" onClick={() => remove([row])} />
        </div>
      ),
    },
  ]
  const add = (
    <Button icon={Plus} onClick={() => setEditing({})}>
      Add shifts…
    </Button>
  )
  return (
    <Loaded query={query}>
      {() => (
        <>
          {roster.length === 0 ? (
            <EmptyState icon={Users} title="No roster, and none is needed" action={add}>
              Plans assume enough couriers and riders for each day’s parcels. If your staff is fixed, add its shifts
              here or drop a roster under Files, so that plans divert only what the staff has time for.
            </EmptyState>
          ) : (
            <>
              <div className="row">
                <SearchField label="Find a place or day" value={search} onChange={setSearch} />
                <span className="muted">Where there is no row, plans assume enough staff.</span>
                <Button className="push" icon={Trash2} disabled={rows.length === 0} onClick={() => remove(rows)}>
                  Remove {search ? 'these' : 'all'}
                </Button>
                {add}
              </div>
              <Table
                label="Roster"
                {...{ columns, rows }}
                rowKey={({ place, weekday, hour }) => `${weekday} ${hour} ${place}`}
                empty="No row matches your search."
              />
            </>
          )}
          {editing && (
            <RosterDialog
              {...{ layout, roster }}
              row={editing.row}
              onSave={(changed) => save(changed, 'Saved the roster.')}
              onClose={() => setEditing(undefined)}
            />
          )}
        </>
      )}
    </Loaded>
  )
}
