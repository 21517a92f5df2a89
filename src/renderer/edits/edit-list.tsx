import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { describeEdit } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { Notice, say, t } from '../ui'
import './edits.css'

export function EditList({ plan, layout }: { plan: Plan; layout: Layout }): ReactNode {
  const names = new Map([...layout.hubs, ...layout.depots].map(({ id, name }) => [id, name]))
  return (
    <ul className="edit-list" aria-label={t('edit-ui.edits')}>
      {plan.edits?.map((edit, index) => {
        const move = msg('edit-ui.move', {
          modules: edit.modules || edit.was,
          from: names.get(edit.from),
          to: names.get(edit.to),
        })
        return (
          <li key={index}>
            <strong>{t('edit-ui.move-in-week', { week: edit.week, move })}</strong> {say(describeEdit(edit))}
          </li>
        )
      })}
    </ul>
  )
}

export function EditWarnings({ plan }: { plan: Plan }): ReactNode {
  return plan.edit_warnings?.map((warning, index) => (
    <Notice key={index} tone="warning">
      {say(warning)}
    </Notice>
  ))
}
