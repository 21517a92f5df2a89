import type { ReactNode } from 'react'
import type { Layout } from '../../api/networks'
import { describeConstraint, isRule, type Conflict, type Constraint } from '../../model/conflict'
import { ruleKey, type Rule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { hubNamer } from '../data/hub-namer'
import { counted, formatWeek } from '../ui'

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
    typed && ruleKey(rule) === ruleKey(typed) ? 'This rule' : describeSignature(rule)
  return (
    <>
      {enoughLookahead === undefined
        ? `These cannot all hold in the ${formatWeek(week)}. Ease or drop any one of them.`
        : `These can all hold in the ${formatWeek(week)}, but only if the moves begin sooner than this plan saw.`}
      {enoughMoves !== undefined && ` A cap of ${counted(enoughMoves, 'module')} a week would be enough.`}
      {neededModules !== undefined && ` That week needs ${counted(neededModules, 'module')} in all.`}
      <ul className="conflict-list" aria-label="In conflict">
        {constraints.map((constraint, index) => (
          <li key={index}>
            <strong>{describeConstraint(constraint, nameOf)}</strong>{' '}
            {isRule(constraint) && <span className="muted">{signatureOf(constraint)}</span>} {actionFor?.(constraint)}
          </li>
        ))}
      </ul>
    </>
  )
}
