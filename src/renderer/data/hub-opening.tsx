import type { ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { dateOf, dayOf } from '../../model/calendar'
import { greatCircleKm } from '../../model/geography'
import type { Hub } from '../../model/network'
import { listSome } from '../../model/problems'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { ActionDialog, counted, formatDate, formatKm, formatWeek, toast, useForm } from '../ui'

interface Props {
  readonly network: NetworkDetails
  readonly hub: Hub
  readonly onClose: () => void
}

export function CloseHubDialog({ network, hub, onClose }: Props): ReactNode {
  const { networkId, nextWeek, layout } = network
  const neighbours = layout.hubs
    .filter((other) => other.id !== hub.id && !other.closes)
    .map((other) => ({ other, km: greatCircleKm(hub, other) }))
    .sort((a, b) => a.km - b.km)
    .map(({ other, km }) => ({ value: other.id, label: `${other.name}, ${formatKm(km)} away` }))
  const form = useForm(
    {
      lastDay: { label: 'Last day open', kind: 'date' },
      demandTo: { label: 'Its parcels will go to', options: [{ value: '', label: 'No other hub' }, ...neighbours] },
    },
    { lastDay: nextWeek && dateOf(dayOf(nextWeek) - 1), demandTo: neighbours.at(0)?.value },
  )

  async function close(): Promise<unknown> {
    const checked = form.check(z.object({ lastDay: kinds.date, demandTo: z.string().optional() }))
    if (!checked) return false
    const { emptyFrom, incomingOrders } = await call('closeHub', { networkId, hubId: hub.id, ...checked })
    const message = `Plans will leave ${hub.name} empty from the ${formatWeek(emptyFrom)}.`
    if (incomingOrders.length === 0) return toast(message)
    return toast(`${message} Open orders still bring modules there: ${listSome(incomingOrders.map(String))}.`, {
      tone: 'warning',
      action: { label: 'Show orders', run: () => navigate('work-orders', 'open') },
    })
  }

  return (
    <ActionDialog
      title={`Close ${hub.name}`}
      description={`${hub.modules > 0 ? `Plans will move its ${counted(hub.modules, 'module')} elsewhere. ` : ''}Its history is kept, and you can open it again.`}
      action="Close the hub"
      onAction={close}
      onClose={onClose}
    >
      {form.field('lastDay')}
      {form.field('demandTo')}
    </ActionDialog>
  )
}

export function OpenHubDialog({ network, hub, onClose }: Props): ReactNode {
  const form = useForm({ firstDay: { label: 'First day open', kind: 'date' } }, { firstDay: network.nextWeek })

  async function open(): Promise<unknown> {
    const checked = form.check(z.object({ firstDay: kinds.date }))
    if (!checked) return false
    await call('openHub', { networkId: network.networkId, hubId: hub.id, ...checked })
    return toast(`${hub.name} is open from ${formatDate(checked.firstDay)}.`)
  }

  return (
    <ActionDialog
      title={`Open ${hub.name}`}
      description="Plans will give it the modules that its parcels call for."
      action="Open the hub"
      onAction={open}
      onClose={onClose}
    >
      {form.field('firstDay')}
    </ActionDialog>
  )
}
