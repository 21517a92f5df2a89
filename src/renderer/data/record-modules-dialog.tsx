import type { ReactNode } from 'react'
import { stockCalls, type StockReport } from '../../api/stock'
import { call } from '../api/client'
import { ActionDialog, counted, toast, useForm } from '../ui'
import { siteChoices } from './site-choices'

const EVENTS = [
  { value: 'bought', label: 'Bought', where: 'Delivered to', help: 'They join your stock.' },
  {
    value: 'broken',
    label: 'Broken',
    where: 'Broken at',
    help: 'They leave the site, and plans do not count on them.',
  },
  { value: 'repaired', label: 'Repaired', where: 'Back at', help: 'Broken modules that work again.' },
  { value: 'scrapped', label: 'Scrapped', where: 'Taken from', help: 'They leave your stock for good.' },
]

export function RecordModulesDialog(props: {
  networkId: number
  stock: StockReport
  siteId?: string
  onClose: () => void
}): ReactNode {
  const { networkId, stock, onClose } = props
  const choicesOf = (isDepot: boolean): ReturnType<typeof siteChoices> =>
    siteChoices(
      stock.sites.filter((site) => site.isDepot === isDepot).map(({ siteId, name }) => ({ id: siteId, name })),
    )
  const sites = [...choicesOf(true), ...choicesOf(false)]
  const form = useForm(
    {
      kind: { label: 'What happened?', options: EVENTS },
      siteId: { label: 'Site', options: sites },
      modules: { label: 'How many?', unit: 'modules' },
      note: { label: 'Note (optional)' },
    },
    { kind: 'bought', siteId: props.siteId ?? sites[0].value, modules: 1 },
  )
  const event = EVENTS.find(({ value }) => value === form.texts.kind)!
  const canBeBroken = event.value === 'scrapped' && stock.broken > 0
  if (!canBeBroken && form.texts.siteId === '') form.set({ siteId: sites[0].value })
  const there = stock.sites.find(({ siteId }) => siteId === form.texts.siteId)?.modules ?? stock.broken

  async function record(): Promise<unknown> {
    const request = form.check(stockCalls.recordModules.request, { ...form.values, networkId })
    if (!request) return false
    await call('recordModules', request)
    return toast(`Recorded ${counted(request.modules, 'module')} as ${request.kind}.`)
  }

  return (
    <ActionDialog title="Record modules" action="Record" onAction={record} onClose={onClose}>
      {form.field('kind', { help: event.help })}
      {form.field('siteId', {
        label: event.where,
        options: canBeBroken ? [{ value: '', label: 'Those waiting for repair' }, ...sites] : sites,
        help: `${counted(there, 'module')} there now.`,
      })}
      {form.field('modules')}
      {form.field('note')}
    </ActionDialog>
  )
}
