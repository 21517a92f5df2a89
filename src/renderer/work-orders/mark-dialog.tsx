import type { ReactNode } from 'react'
import { z } from 'zod'
import { markSchema, type Order } from '../../api/orders'
import { kinds } from '../../model/settings'
import type { OrderStatus } from '../../model/work-orders'
import { ActionDialog, counted, useForm } from '../ui'
import { markOrders } from './order-status'

const OUTCOMES: readonly { value: OrderStatus; label: string }[] = [
  { value: 'issued', label: 'No word yet' },
  { value: 'done', label: 'Done' },
  { value: 'partly-done', label: 'Partly done, and the rest is dropped' },
  { value: 'still-coming', label: 'Still coming, all or the rest of it' },
  { value: 'cancelled', label: 'Cancelled' },
]

export function MarkDialog(props: {
  networkId: number
  order: Order
  status: OrderStatus
  onClose: () => void
}): ReactNode {
  const { networkId, order, status, onClose } = props
  const { number, modules, moved, note, from, to } = order
  const form = useForm(
    {
      status: {
        label: 'What became of it?',
        options: OUTCOMES.filter(({ value }) => modules > 1 || value !== 'partly-done'),
      },
      moved: { label: 'Moved so far', unit: `of ${counted(modules, 'module')}` },
      note: { label: 'Note' },
    },
    { status, note, moved: moved > 0 && moved < modules ? moved : status === 'partly-done' ? 1 : 0 },
  )
  const isPart = form.texts.status === 'partly-done'
  const asksMoved = modules > 1 && (isPart || form.texts.status === 'still-coming')

  async function mark(): Promise<unknown> {
    const figure = asksMoved ? kinds.wholeFrom(isPart ? 1 : 0, modules - 1) : z.unknown().transform(() => undefined)
    const checked = form.check(markSchema.omit({ number: true }).extend({ moved: figure }))
    return checked ? markOrders(networkId, [order], { ...checked, note: checked.note ?? '' }) : false
  }

  return (
    <ActionDialog
      title={`Order ${number}`}
      description={`${counted(modules, 'module')} from ${from.name} to ${to.name}`}
      action="Save"
      onAction={mark}
      onClose={onClose}
    >
      {form.field('status')}
      {asksMoved && form.field('moved')}
      {form.field('note')}
    </ActionDialog>
  )
}
