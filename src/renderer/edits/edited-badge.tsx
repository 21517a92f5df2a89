import { Pencil } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import type { Edited } from '../../model/edits'
import { describeSignature } from '../../model/signature'
import { Badge, counted } from '../ui'

/** "2 moves edited by hand. Ana, 4 Jan 2027: “Street dug up”" */
export function describeEdited({ edits, isReplanned, ...signature }: Edited): string {
  const rest = isReplanned ? ', and the rest planned around that' : ''
  return `${counted(edits, 'move')} edited by hand${rest}. ${describeSignature(signature)}`.trimEnd()
}

/** Nothing, for a run that is all the solver's own. */
export function EditedBadge({ run: { edited } }: { run: Pick<RunSummary, 'edited'> }): ReactNode {
  return (
    edited && (
      <span title={describeEdited(edited)}>
        <Badge icon={Pencil}>Edited</Badge>
      </span>
    )
  )
}
