import type { ReactNode } from 'react'
import { describeEdit } from '../../model/edits'
import type { Move } from '../../model/plan'

export function MoveReason({ move: { reason, edit } }: { move: Pick<Move, 'reason' | 'edit'> }): ReactNode {
  return (
    <>
      {edit && (
        <p>
          <strong>{describeEdit(edit)}</strong>
        </p>
      )}
      {reason ? <p>{reason}</p> : <p className="muted">Its plan was made before moves had reasons.</p>}
    </>
  )
}
