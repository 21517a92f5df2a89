/** Taking back an approval that issued no orders. One that did is taken back by cancelling them. */
import { useState, type ReactNode } from 'react'
import type { Approval } from '../../api/orders'
import { describeSignature } from '../../model/signature'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useSignature } from '../shell/signature'
import { ActionDialog, Button, Disclosure, formatMoment, t, toast } from '../ui'

export function describeApproval({ by, approvedAt, note }: Approval): string {
  const signed = { hasName: Boolean(by), by, moment: formatMoment(approvedAt), hasNote: Boolean(note), note }
  return t('order-screen.approved', signed)
}

/** Shows nothing unless one of a week's approvals has no orders. */
export function WithdrawButton({ approvals }: { approvals: readonly Approval[] }): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const approval = approvals.find(({ orderNumbers }) => orderNumbers.length === 0)
  if (!approval) return null
  return (
    <>
      <Button onClick={() => setOpen(true)}>{t('order-screen.withdraw.open')}</Button>
      {isOpen && <WithdrawDialog approval={approval} onClose={() => setOpen(false)} />}
    </>
  )
}

function WithdrawDialog({ approval, onClose }: { approval: Approval; onClose: () => void }): ReactNode {
  const { runId, week } = approval
  const { fields, sign } = useSignature({ example: t('order-screen.withdraw.example') })
  async function withdraw(): Promise<void> {
    await call('withdrawApproval', { runId, week, note: (await sign()).note })
    toast(t('order-screen.withdraw.done'))
  }
  return (
    <ActionDialog
      title={t('order-screen.withdraw.title', { week })}
      description={describeApproval(approval)}
      action={t('order-screen.withdraw.action')}
      onAction={withdraw}
      onClose={onClose}
    >
      <p>{t('order-screen.withdraw.effect')}</p>
      {fields}
    </ActionDialog>
  )
}

export function Withdrawals({ networkId }: { networkId: number }): ReactNode {
  const withdrawn = useAnswer('listWithdrawals', { networkId }).data ?? []
  if (withdrawn.length === 0) return null
  return (
    <Disclosure summary={t('order-screen.withdraw.list', { count: withdrawn.length })}>
      {withdrawn.map((approval, index) => (
        <p key={index} className="muted small">
          {t('order-screen.withdraw.entry', {
            week: approval.week,
            approval: describeApproval(approval),
            signature: describeSignature(approval.withdrawal),
          })}
        </p>
      ))}
    </Disclosure>
  )
}
