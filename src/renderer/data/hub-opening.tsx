import type { ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { dateOf, dayOf, type IsoDate } from '../../model/calendar'
import { greatCircleKm } from '../../model/geography'
import { msg, sentences, someOf } from '../../model/message'
import type { Hub } from '../../model/network'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { useFindings } from '../findings/use-findings'
import { navigate } from '../shell/navigation'
import { ActionDialog, say, t, toast, useForm } from '../ui'

interface Props {
  readonly network: NetworkDetails
  readonly hub: Hub
  readonly onClose: () => void
}

/** `lastDay` is by default the Sunday before the week to plan. */
export function CloseHubDialog({ network, hub, lastDay, onClose }: Props & { lastDay?: IsoDate }): ReactNode {
  const { networkId, nextWeek, layout } = network
  const unopened = new Set(useFindings(network).unopenedSites)
  const neighbours = layout.hubs
    .filter((other) => other.id !== hub.id && !other.closes && !unopened.has(other.id))
    .map((other) => ({ other, km: greatCircleKm(hub, other) }))
    .sort((a, b) => a.km - b.km)
    .map(({ other, km }) => ({ value: other.id, label: t('data.close-hub.neighbour', { name: other.name, km }) }))
  const nowhere = { value: '', label: t('data.hub.no-successor') }
  const form = useForm(
    {
      lastDay: { label: t('data.hub.last-day'), kind: 'date' },
      reopens: { label: t('data.close-hub.reopens'), kind: 'date', help: t('data.close-hub.reopens-help') },
      demandTo: { label: t('data.close-hub.successor'), options: [nowhere, ...neighbours] },
    },
    { lastDay: lastDay ?? (nextWeek && dateOf(dayOf(nextWeek) - 1)), demandTo: neighbours.at(0)?.value },
  )

  async function close(): Promise<unknown> {
    const checked = form.check(
      z.object({ lastDay: kinds.date, reopens: kinds.date.optional(), demandTo: z.string().optional() }),
    )
    if (!checked) return false
    const { emptyFrom, incomingOrders } = await call('closeHub', { networkId, hubId: hub.id, ...checked })
    if (!emptyFrom) return toast(t('data.close-hub.done-briefly', { name: hub.name }))
    const [emptied, { reopens }] = [{ name: hub.name, week: emptyFrom }, checked]
    const done = reopens
      ? msg('data.close-hub.done-until', { ...emptied, reopens })
      : msg('data.close-hub.done', emptied)
    if (incomingOrders.length === 0) return toast(say(done))
    const warning = msg('data.close-hub.open-orders', { orders: someOf(incomingOrders) })
    const action = { label: t('data.close-hub.show-orders'), run: () => navigate('work-orders', 'open') }
    return toast(say(sentences(done, warning)), { tone: 'warning', action })
  }

  return (
    <ActionDialog
      title={t('data.close-hub.title', { name: hub.name })}
      description={t('data.close-hub.about', { modules: hub.modules })}
      action={t('data.close-hub.action')}
      onAction={close}
      onClose={onClose}
    >
      {form.field('lastDay')}
      {form.field('reopens')}
      {form.field('demandTo')}
    </ActionDialog>
  )
}

export function OpenHubDialog({ network, hub, onClose }: Props): ReactNode {
  // A later day than this would leave the hub's own parcels out of the forecast.
  const parcelsFrom = useFindings(network).parcelsWhileClosed.findLast(({ hubId }) => hubId === hub.id)?.from
  const firstDay = parcelsFrom ?? network.nextWeek
  const form = useForm({ firstDay: { label: t('data.hub.first-day'), kind: 'date' } }, { firstDay })

  async function open(): Promise<unknown> {
    const checked = form.check(z.object({ firstDay: kinds.date }))
    if (!checked) return false
    await call('openHub', { networkId: network.networkId, hubId: hub.id, ...checked })
    return toast(t('data.open-hub.done', { name: hub.name, day: checked.firstDay }))
  }

  return (
    <ActionDialog
      title={t('data.open-hub.title', { name: hub.name })}
      description={t('data.open-hub.about')}
      action={t('data.open-hub.action')}
      onAction={open}
      onClose={onClose}
    >
      {form.field('firstDay')}
    </ActionDialog>
  )
}
