import { Ban, CircleAlert, CircleCheck, Clock, GitBranch, LoaderCircle, Pencil, Square } from 'lucide-react'
import type { RunSummary } from '../../api/runs'
import { Badge, t, type Column } from '../ui'

const LOOKS = {
  running: { tone: 'info', icon: LoaderCircle },
  failed: { tone: 'danger', icon: CircleAlert },
  cancelled: { icon: Square },
  'what-if': { tone: 'info', icon: GitBranch },
  unsaved: { tone: 'warning', icon: Pencil },
  approved: { tone: 'good', icon: CircleCheck },
  'called-off': { icon: Ban },
  stale: { tone: 'warning', icon: Clock },
  stopped: { icon: Square },
  ready: {},
} as const

/** A run has one badge, for the first of these that holds. */
function badgeOf({ status, approvedWeeks, approvedAt, stale, whatIf, unsavedEdits }: RunSummary): keyof typeof LOOKS {
  if (status === 'running' || status === 'failed' || status === 'cancelled') return status
  if (whatIf) return 'what-if'
  if (unsavedEdits > 0) return 'unsaved'
  if (approvedWeeks.length > 0) return approvedAt === null ? 'called-off' : 'approved'
  if (stale) return 'stale'
  return status === 'stopped' ? status : 'ready'
}

const labelOf = (run: RunSummary): string => t(`run-ui.status.${badgeOf(run)}`)

export const STATUS_COLUMN: Column<RunSummary> = {
  heading: t('ui.status'),
  width: 108,
  value: labelOf,
  render: (run) => <Badge {...LOOKS[badgeOf(run)]}>{labelOf(run)}</Badge>,
}
