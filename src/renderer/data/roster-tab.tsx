import { Plus, Trash2, Users } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RosterRow } from '../../model/tables'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import {
  actionsColumn,
  Button,
  EditButton,
  EmptyState,
  formatNumber,
  IconButton,
  Loaded,
  matchesSearch,
  SearchField,
  t,
  Table,
  toast,
  toastError,
  type Column,
  weekdayNames,
} from '../ui'
import { formatHour, RosterDialog } from './roster-dialog'

const WEEKDAYS = weekdayNames('long')

export function RosterTab({ network }: { network: NetworkDetails }): ReactNode {
  const { networkId, layout } = network
  const query = useAnswer('getLists', { networkId, names: ['roster'] })
  const roster = query.data?.roster ?? []
  const [search, setSearch] = useState('')
  const [editing, setEditing] = useState<{ row?: RosterRow }>()
  const hubNames = new Map(layout.hubs.map(({ id, name }) => [id, name]))
  const placeOf = ({ place }: RosterRow): string => hubNames.get(place) ?? place
  const dayOf = ({ weekday }: RosterRow): string => WEEKDAYS[weekday - 1]
  const rows = roster.filter((row) => matchesSearch(search, row.place, placeOf(row), dayOf(row)))

  async function save(changed: RosterRow[], message: string): Promise<void> {
    await call('saveLists', { networkId, roster: changed })
    toast(message, { action: { label: t('ui.undo'), run: () => call('saveLists', { networkId, roster }) } })
  }

  function remove(gone: readonly RosterRow[]): void {
    const isGone = new Set(gone)
    const rest = roster.filter((row) => !isGone.has(row))
    save(rest, t('data.roster.removed', { count: gone.length })).catch(toastError)
  }

  const roleOf = ({ place }: RosterRow): string =>
    t(`setting.group.${hubNames.has(place) ? 'couriers' : 'riders'}.title`)
  const hoursOf = ({ hour }: RosterRow): string =>
    `${formatHour(hour)}–${formatHour(hour + layout.settings.period_hours)}`
  const columns: Column<RosterRow>[] = [
    { heading: t('data.roster.place'), value: placeOf },
    { heading: t('data.roster.who'), width: 120, value: roleOf },
    { heading: t('data.roster.day'), width: 130, value: ({ weekday }) => weekday, render: dayOf },
    { heading: t('data.roster.hours'), width: 130, value: ({ hour }) => hour, render: hoursOf },
    {
      heading: t('data.roster.staff'),
      unit: t('data.roster.people'),
      width: 80,
      value: ({ staff }) => staff,
      render: ({ staff }) => formatNumber(staff, Number.isInteger(staff) ? 0 : 1),
    },
    actionsColumn((row) => {
      const name = `${placeOf(row)}, ${dayOf(row)} ${formatHour(row.hour)}`
      return (
        <div className="row">
          <EditButton name={name} onClick={() => setEditing({ row })} />
          <IconButton
            label={t('data.roster.remove', { name })}
            icon={Trash2}
            size="small"
            onClick={() => remove([row])}
          />
        </div>
      )
    }),
  ]
  const add = (
    <Button icon={Plus} onClick={() => setEditing({})}>
      {t('data.shift.open')}
    </Button>
  )
  return (
    <Loaded query={query}>
      {() => (
        <>
          {roster.length === 0 ? (
            <EmptyState icon={Users} title={t('data.roster.none')} action={add}>
              {t('data.roster.none-advice')}
            </EmptyState>
          ) : (
            <>
              <div className="row">
                <SearchField label={t('data.roster.find')} value={search} onChange={setSearch} />
                <span className="muted">{t('data.roster.about')}</span>
                <Button className="push" icon={Trash2} disabled={rows.length === 0} onClick={() => remove(rows)}>
                  {t('data.roster.remove-shown', { isSearching: search !== '' })}
                </Button>
                {add}
              </div>
              <Table
                label={t('data.tab.roster')}
                {...{ columns, rows }}
                rowKey={({ place, weekday, hour }) => `${weekday} ${hour} ${place}`}
                empty={t('data.roster.none-found')}
              />
            </>
          )}
          {editing && (
            <RosterDialog
              {...{ layout, roster }}
              row={editing.row}
              onSave={(changed) => save(changed, t('data.roster.saved'))}
              onClose={() => setEditing(undefined)}
            />
          )}
        </>
      )}
    </Loaded>
  )
}
