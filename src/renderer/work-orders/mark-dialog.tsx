import type { ReactNode } from 'react'
import { z } from 'zod'
import { markSchema, type Order } from '../../api/orders'
import { kinds } from '../../model/settings'
import type { OrderStatus } from '../../model/work-orders'
import { ActionDialog, t, useForm } from '../ui'
import { markWithUndo } from './order-status'

const OUTCOMES = ['issued', 'done', 'partly-done', 'still-coming', 'cancelled'] as const

export function MarkDialog(props: {
  networkId: number
  order: Order
  status: OrderStatus
  onClose: () => void
}): ReactNode {
  const { networkId, order, status, onClose } = props
  const { number, modules, note, from, to } = order
  const { moved } = order.beforeDone ?? order
  const outcomes = OUTCOMES.filter((value) => modules > 1 || value !== 'partly-done')
  const form = useForm(
    {
      status: {
        label: t('order-screen.mark.outcome'),
        options: outcomes.map((value) => ({ value, label: t(`order-screen.outcome.${value}`) })),
      },
      moved: { label: t('order-screen.mark.moved'), unit: t('order-screen.mark.of-modules', { modules }) },
      note: { label: t('ui.note') },
    },
    { status, note, moved: moved > 0 && moved < modules ? moved : status === 'partly-done' ? 1 : 0 },
  )
  const isPart = form.texts.status === 'partly-done'
  const asksMoved = modules > 1 && (isPart || form.texts.status === 'still-coming')

  async function mark(): Promise<unknown> {
    const figure = asksMoved ? kinds.wholeFrom(isPart ? 1 : 0, modules - 1) : z.unknown().transform(() => undefined)
    const checked = form.check(markSchema.omit({ number: true }).extend({ moved: figure }))
    return checked ? markWithUndo(networkId, [order], { ...checked, note: checked.note ?? '' }) : false
  }

  return (
    <ActionDialog
      title={t('order-screen.order', { number })}
      description={t('order-screen.mark.route', { modules, from: from.name, to: to.name })}
      action={t('ui.save')}
      onAction={mark}
      onClose={onClose}
    >
      {form.field('status')}
      {asksMoved && form.field('moved')}
      {form.field('note')}
    </ActionDialog>
  )
}
