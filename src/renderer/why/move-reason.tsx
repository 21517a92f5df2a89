import type { ReactNode } from 'react'
import { describeEdit } from '../../model/edits'
import type { Move } from '../../model/plan'
import { say, t } from '../ui'

export function MoveReason({ move: { reason, edit } }: { move: Pick<Move, 'reason' | 'edit'> }): ReactNode {
  return (
    <>
      {edit && (
        <p>
          <strong>{say(describeEdit(edit))}</strong>
        </p>
      )}
      {reason ? <p>{say(reason)}</p> : <p className="muted">{t('why-ui.no-reason')}</p>}
    </>
  )
}
