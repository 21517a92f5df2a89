import { CircleAlert, CircleCheck, Clock, GitBranch, LoaderCircle, Square } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { Badge } from '../ui'

type Standing = { readonly label: string } & Pick<ComponentProps<typeof Badge>, 'tone' | 'icon'>

/** The one thing that matters most about a run. */
export function standingOf({ status, approvedWeeks, stale, whatIf }: RunSummary): Standing {
  if (status === 'running') return { label: 'Running', tone: 'info', icon: LoaderCircle }
  if (status === 'failed') return { label: 'Failed', tone: 'danger', icon: CircleAlert }
  if (status === 'cancelled') return { label: 'No plan', icon: Square }
  if (whatIf) return { label: 'What-if', tone: 'info', icon: GitBranch }
  if (approvedWeeks.length > 0) return { label: 'Approved', tone: 'good', icon: CircleCheck }
  if (stale) return { label: 'Stale', tone: 'warning', icon: Clock }
  return status === 'stopped' ? { label: 'Stopped', icon: Square } : { label: 'Ready' }
}

export function RunStatus({ run }: { run: RunSummary }): ReactNode {
  const { label, ...look } = standingOf(run)
  return <Badge {...look}>{label}</Badge>
}
