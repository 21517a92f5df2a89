import { Check } from 'lucide-react'
import type { ReactNode } from 'react'
import { t } from '../ui'

export function Step(props: {
  number: number
  title: string
  status: ReactNode
  isDone: boolean
  isCurrent: boolean
  actions?: ReactNode
  children?: ReactNode
}): ReactNode {
  const { number, title, status, isDone, isCurrent, actions, children } = props
  const showsDone = isDone && !isCurrent
  return (
    <li className="card step" aria-label={title} aria-current={isCurrent ? 'step' : undefined}>
      <div className="step-header">
        <span className="step-number" data-state={isCurrent ? 'current' : showsDone ? 'done' : undefined}>
          {showsDone ? <Check role="img" aria-label={t('this-week.step-done')} /> : number}
        </span>
        <div>
          <h2>{title}</h2>
          <p className="muted">{status}</p>
        </div>
        <div className="row">{actions}</div>
      </div>
      {children}
    </li>
  )
}
