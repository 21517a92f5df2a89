import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { describeEdit, describeTripEdit, editsOf } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { signatureText, warningNotices } from '../plan/wording'
import { say, t } from '../ui'
import './edits.css'

/** A plan's hand edits, and the warnings about them. */
export function EditList({ plan, layout }: { plan: Plan; layout: Layout }): ReactNode {
  const names = new Map([...layout.hubs, ...layout.depots].map(({ id, name }) => [id, name]))
  return (
    <>
      <ul className="edit-list" aria-label={t('edit-ui.edits')}>
        {editsOf(plan).map((edit, index) => {
          if (edit.kind !== undefined) {
            const what = describeTripEdit(edit, (id) => names.get(id) ?? id)
            return (
              <li key={index}>
                <strong>{t('trip-ui.in-week', { week: edit.week, what })}</strong> {signatureText(edit)}
              </li>
            )
          }
          const [from, to] = [names.get(edit.from), names.get(edit.to)]
          const move = msg('edit-ui.move', { modules: edit.modules || edit.was, from, to })
          return (
            <li key={index}>
              <strong>{t('edit-ui.move-in-week', { week: edit.week, move })}</strong> {say(describeEdit(edit))}
            </li>
          )
        })}
      </ul>
      {warningNotices(plan.edit_warnings)}
    </>
  )
}
