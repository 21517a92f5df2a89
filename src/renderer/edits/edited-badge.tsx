import { Pencil } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import type { Edited } from '../../model/edits'
import { msg, sentences } from '../../model/message'
import { describeSignature } from '../../model/signature'
import { Badge, say, t } from '../ui'

/** "2 moves edited by hand. Ana, 4 Jan 2027: “Street dug up”" */
export function describeEdited({ edits, isReplanned, hasTripEdits, ...signature }: Edited): string {
  const what = msg(hasTripEdits ? 'trip-ui.edited-by-hand' : 'edit-ui.edited-by-hand', { edits, isReplanned })
  return say(sentences(what, describeSignature(signature)))
}

/** Nothing, for a run that is all the solver's own. */
export function EditedBadge({ run: { edited } }: { run: Pick<RunSummary, 'edited'> }): ReactNode {
  if (!edited) return null
  return (
    <span title={describeEdited(edited)}>
      <Badge icon={Pencil}>{t('plan-ui.edited')}</Badge>
    </span>
  )
}
