import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { describeConstraint, isRule, type Conflict, type Constraint } from '../../model/conflict'
import { msg, sentences } from '../../model/message'
import { ruleKey, type Rule } from '../../model/rules'
import { hubNamer } from '../data/hub-namer'
import { signatureText } from '../plan/wording'
import { say, t } from '../ui'

/** What cannot all hold, and who asked for each. */
export function ConflictList(props: {
  conflict: Conflict
  layout: Layout
  /** The rule that is being entered. */
  typed?: Rule
  actionFor?: (constraint: Constraint) => ReactNode
}): ReactNode {
  const { conflict, layout, typed, actionFor } = props
  const { constraints, week, enoughMoves, neededModules, enoughLookahead } = conflict
  const nameOf = hubNamer(layout)
  const signatureOf = (rule: Rule): string =>
    typed && ruleKey(rule) === ruleKey(typed) ? t('rule-ui.this-rule') : signatureText(rule)
  const explanation = sentences(
    enoughLookahead === undefined ? msg('rule-ui.cannot-all-hold', { week }) : msg('rule-ui.hold-if-sooner', { week }),
    enoughMoves !== undefined && msg('rule-ui.enough-moves', { enoughMoves }),
    neededModules !== undefined && msg('rule-ui.needed-modules', { neededModules }),
  )
  return (
    <>
      {say(explanation)}
      <ul className="conflict-list" aria-label={t('rule-ui.in-conflict')}>
        {constraints.map((constraint, index) => (
          <li key={index}>
            <strong>{say(describeConstraint(constraint, nameOf))}</strong>{' '}
            {isRule(constraint) && <span className="muted">{signatureOf(constraint)}</span>} {actionFor?.(constraint)}
          </li>
        ))}
      </ul>
    </>
  )
}
