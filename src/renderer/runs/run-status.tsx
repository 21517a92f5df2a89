import { CircleAlert, CircleCheck, Clock, GitBranch, LoaderCircle, Square } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { Badge, t } from '../ui'

type StatusBadge = { readonly label: string } & Pick<ComponentProps<typeof Badge>, 'tone' | 'icon'>

/** A run has one badge, for the first of these that holds. */
export function statusBadgeOf({ status, approvedWeeks, stale, whatIf }: RunSummary): StatusBadge {
  if (status === 'running') return { label: t('run-ui.status.running'), tone: 'info', icon: LoaderCircle }
  if (status === 'failed') return { label: t('run-ui.status.failed'), tone: 'danger', icon: CircleAlert }
  if (status === 'cancelled') return { label: t('run-ui.status.cancelled'), icon: Square }
  if (whatIf) return { label: t('run-ui.status.what-if'), tone: 'info', icon: GitBranch }
  if (approvedWeeks.length > 0) return { label: t('run-ui.status.approved'), tone: 'good', icon: CircleCheck }
  if (stale) return { label: t('run-ui.status.stale'), tone: 'warning', icon: Clock }
  return status === 'stopped'
    ? { label: t('run-ui.status.stopped'), icon: Square }
    : { label: t('run-ui.status.ready') }
}

export function RunStatusBadge({ run }: { run: RunSummary }): ReactNode {
  const { label, ...look } = statusBadgeOf(run)
  return <Badge {...look}>{label}</Badge>
}
