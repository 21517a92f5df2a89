import type { ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { greatCircleKm } from '../../model/geography'
import type { Hub } from '../../model/network'
import { hubRowSchema } from '../../model/tables'
import { call } from '../api/client'
import { ActionDialog, Disclosure, formatNumber, toast, useForm } from '../ui'
import { POSITION_FIELDS } from './position-fields'
import { siteChoices } from './site-choices'
import { SiteForm } from './site-form'

/** Edits the hub with this id, or adds one. */
export function HubDialog(props: {
  network: NetworkDetails
  hubId?: string
  onSaved: (hubId: string) => void
  onClose: () => void
}): ReactNode {
  const { network, hubId, onSaved, onClose } = props
  const { networkId, layout, given, nextWeek } = network
  const { settings, hubs } = layout
  const row = given.hubs.find((hub) => hub.hub_id === hubId)
  const others = siteChoices(hubs.filter(({ id }) => id !== hubId))
  const usual = (value: number): string => `${formatNumber(value, Number.isInteger(value) ? 0 : 2)}, as in Settings`
  const form = useForm(
    {
      hub_id: { label: 'Id', disabled: row !== undefined, help: 'As the carrier’s exports write it.' },
      name: { label: 'Name', placeholder: 'The same as the id' },
      address: { label: 'Address' },
      ...POSITION_FIELDS,
      cell: {
        label: 'Cell',
        help: 'Hubs that share riders. Parcels are diverted only within a cell.',
        placeholder: row ? hubs.find(({ id }) => id === hubId)?.cell : 'That of the nearest hub',
      },
      modules: {
        label: 'Has now',
        unit: 'modules',
        disabled: row !== undefined,
        help: row && 'Change it under Stock.',
        placeholder: '0',
      },
      min_modules: { label: 'At least', unit: 'modules', placeholder: usual(settings.min_modules) },
      max_modules: { label: 'Room for', unit: 'modules', placeholder: usual(settings.max_modules) },
      like: {
        label: 'Demand is like',
        options: [{ value: '', label: 'Its own history' }, ...others],
        help: 'Until it has a history of its own.',
      },
      opens: { label: 'First day open', kind: 'date' },
      closes: { label: 'Last day open', kind: 'date' },
      demand_to: { label: 'Once closed, parcels go to', options: [{ value: '', label: 'No other hub' }, ...others] },
      holding_cost: {
        label: 'Cost of a module here',
        unit: `${settings.currency} a week`,
        placeholder: usual(settings.holding_cost),
      },
      consignment_cost: {
        label: 'Cost of overflow here',
        unit: settings.currency,
        placeholder: usual(settings.consignment_cost),
        help: 'For a module’s worth of parcels, each period.',
      },
      stop_density: { label: 'Courier stops', unit: 'per km²', placeholder: 'From the demand' },
    },
    row ?? { opens: nextWeek },
  )
  const { field } = form

  async function save(): Promise<unknown> {
    const hub = form.check(hubRowSchema)
    if (!hub) return false
    if (row) await call('updateHub', { networkId, hub: { ...hub, hub_id: row.hub_id } })
    else await call('addHub', { networkId, hub: { ...hub, cell: hub.cell ?? cellNear(hub, given.hubs) } })
    toast(`${row ? 'Saved' : 'Added'} ${hub.name ?? hub.hub_id}.`)
    return onSaved(hub.hub_id)
  }

  return (
    <ActionDialog
      title={row ? `Edit ${row.name ?? row.hub_id}` : 'Add a hub'}
      size="medium"
      action={row ? 'Save' : 'Add the hub'}
      onAction={save}
      onClose={onClose}
    >
      <SiteForm form={form} idField={field('hub_id')} hubs={hubs} nameOnMap={form.texts.name || 'This hub'}>
        <div className="field-pair">
          {field('min_modules')}
          {field('max_modules')}
        </div>
        <div className="field-pair">
          {field('modules')}
          {field('like')}
        </div>
      </SiteForm>
      <Disclosure summary="Cell, dates and costs">
        <div className="field-grid">
          {(['opens', 'closes', 'demand_to', 'cell', 'holding_cost', 'consignment_cost', 'stop_density'] as const).map(
            (name) => field(name),
          )}
        </div>
      </Disclosure>
    </ActionDialog>
  )
}

/** The cell that the planner gave the nearest hub. Where cells are made automatically, there is none. */
function cellNear(position: Pick<Hub, 'lat' | 'lon'>, hubs: NetworkDetails['given']['hubs']): string | undefined {
  return hubs.reduce((best, hub) => (greatCircleKm(hub, position) < greatCircleKm(best, position) ? hub : best)).cell
}
