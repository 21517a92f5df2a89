import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { describeEdit } from '../../model/edits'
import type { Plan } from '../../model/plan'
import { counted, formatDayAndMonth, Notice } from '../ui'
import './edits.css'

export function EditList({ plan, layout }: { plan: Plan; layout: Layout }): ReactNode {
  const names = new Map([...layout.hubs, ...layout.depots].map(({ id, name }) => [id, name]))
  return (
    <ul className="edit-list" aria-label="Edits">
      {plan.edits?.map((edit, index) => (
        <li key={index}>
          <strong>
            {formatDayAndMonth(edit.week)}: {counted(edit.modules || edit.was, 'module')} from {names.get(edit.from)} to{' '}
            {names.get(edit.to)}.
          </strong>{' '}
          {describeEdit(edit)}
        </li>
      ))}
    </ul>
  )
}

export function EditWarnings({ plan }: { plan: Plan }): ReactNode {
  return plan.edit_warnings?.map((warning) => (
    <Notice key={warning} tone="warning">
      {warning}
    </Notice>
  ))
}
