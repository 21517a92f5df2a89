/** Taking back an approval that issued no orders. One that did is taken back by cancelling them. */
import { useState, type ReactNode } from 'react'
import type { Approval } from '../../api/orders'
import { describeSignature } from '../../model/signature'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { useSignature } from '../shell/signature'
import { ActionDialog, Button, Disclosure, formatMoment, formatWeek, toast } from '../ui'

export function describeApproval({ by, approvedAt, note }: Approval): string {
  return `Approved ${by ? `by ${by} ` : ''}on ${formatMoment(approvedAt)}${note ? `: “${note}”` : '.'}`
}

/** Shows nothing unless one of a week's approvals has no orders. */
export function WithdrawButton({ approvals }: { approvals: readonly Approval[] }): ReactNode {
  const [isOpen, setOpen] = useState(false)
  const approval = approvals.find(({ orderNumbers }) => orderNumbers.length === 0)
  if (!approval) return null
  return (
    <>
      <Button onClick={() => setOpen(true)}>Withdraw the approval…</Button>
      {isOpen && <WithdrawDialog approval={approval} onClose={() => setOpen(false)} />}
    </>
  )
}

function WithdrawDialog({ approval, onClose }: { approval: Approval; onClose: () => void }): ReactNode {
  const { runId, week } = approval
  const { fields, sign } = useSignature({ example: 'Approved the wrong week' })
  async function withdraw(): Promise<void> {
    await call('withdrawApproval', { runId, week, note: (await sign()).note })
    toast('The approval was withdrawn.')
  }
  return (
    <ActionDialog
      title={`Withdraw the approval of the ${formatWeek(week)}`}
      description={describeApproval(approval)}
      action="Withdraw approval"
      onAction={withdraw}
      onClose={onClose}
    >
      <p>It issued no orders, so the stock on record stays as it is. The week can be planned and approved again.</p>
      {fields}
    </ActionDialog>
  )
}

export function Withdrawals({ networkId }: { networkId: number }): ReactNode {
  const withdrawn = useAnswer('listWithdrawals', { networkId }).data ?? []
  if (withdrawn.length === 0) return null
  return (
    <Disclosure summary={`Withdrawn approvals (${withdrawn.length})`}>
      {withdrawn.map((approval, index) => (
        <p key={index} className="muted small">
          For the {formatWeek(approval.week)}. {describeApproval(approval)} Withdrawn:{' '}
          {describeSignature(approval.withdrawal)}
        </p>
      ))}
    </Disclosure>
  )
}
