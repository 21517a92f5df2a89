import { useState, type ReactNode } from 'react'
import type { Failure } from '../../api/errors'
import type { RunSummary } from '../../api/runs'
import { isRule, type Conflict, type Constraint } from '../../model/conflict'
import { ruleKey, type Rule } from '../../model/rules'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { UnsavedNotice } from '../edits/edit-notices'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice, t, toastError } from '../ui'
import { useOpenWhatIf } from '../what-ifs/plan-what-if'
import { ConflictList } from './conflict-list'
import { deleteWithUndo, RuleDialog } from './rule-dialog'

export function conflictOfFailure(failure: Failure | null | undefined): Conflict | undefined {
  return failure?.problems.find(({ conflict }) => conflict)?.conflict
}

/** A conflict, with a link to change each constraint in it. With a `run`, it is why that run failed. */
export function ConflictNotice(props: {
  networkId: number
  conflict: Conflict
  run?: RunSummary
  /** The ways out if a hand edit takes part. */
  editActions?: ReactNode
}): ReactNode {
  const { networkId, conflict, run, editActions } = props
  const network = useAnswer('getNetwork', { networkId }).data
  const rules = useAnswer('listRules', { networkId }).data?.rules
  const source = useAnswer('listRuns', run ? { networkId } : null).data?.find(({ runId }) => runId === run?.nearRunId)
  const whatIfId = useOpenWhatIf(run)
  const [editing, setEditing] = useState<Rule>()
  if (!network || !rules) return null
  const keys = new Set(rules.map(ruleKey))
  const isChanged = (constraint: Constraint): boolean => isRule(constraint) && !keys.has(ruleKey(constraint))

  function actionFor(constraint: Constraint): ReactNode {
    if (isChanged(constraint)) return <em>{t('rule-ui.changed-since')}</em>
    if (isRule(constraint)) {
      return (
        <>
          <LinkButton onClick={() => setEditing(constraint)}>{t('edit-ui.open-change')}</LinkButton>{' '}
          <LinkButton onClick={() => void deleteWithUndo(networkId, constraint).catch(toastError)}>
            {t('ui.delete')}
          </LinkButton>
        </>
      )
    }
    if (constraint.kind === 'held') return null
    const [tab, label] =
      constraint.kind === 'fleet' ? ['stock', t('rule-ui.see-the-stock')] : ['hubs', t('rule-ui.see-the-hubs')]
    return (
      <>
        {whatIfId !== undefined && (
          <LinkButton onClick={() => navigate('what-ifs', whatIfId)}>{t('rule-ui.change-the-what-if')}</LinkButton>
        )}{' '}
        <LinkButton onClick={() => navigate('data', tab)}>{label}</LinkButton>
      </>
    )
  }

  const { enoughLookahead } = conflict
  const isEased = conflict.constraints.some(isChanged)
  async function planAgain({ runId, options, edited, droppedEdits }: RunSummary): Promise<void> {
    const lookahead = isEased ? options.lookahead : (enoughLookahead ?? options.lookahead)
    // The failed run stands for the plan that it set out from, which need not be the latest.
    const request = {
      networkId,
      ...options,
      whatIfId,
      lookahead,
      near: runId,
      keepEdits: Boolean(edited ?? droppedEdits),
    }
    navigate('plan', (await call('startPlan', request)).runId)
  }
  const action = run && (isEased || enoughLookahead !== undefined) && (
    <Button variant="primary" onClick={() => void planAgain(run).catch(toastError)}>
      {isEased ? t('plan-ui.replan') : t('rule-ui.plan-looking-ahead', { weeks: enoughLookahead! })}
    </Button>
  )
  const isOfEdit = conflict.constraints.some(({ kind }) => kind === 'held')
  return (
    <>
      <Notice
        tone="danger"
        title={run ? t('rule-ui.no-plan') : t('rule-ui.no-plan-possible')}
        action={action || (isOfEdit && editActions)}
      >
        <ConflictList {...{ conflict, actionFor }} layout={network.layout} />
      </Notice>
      <UnsavedNotice run={source} />
      {editing && <RuleDialog network={network} subject={editing} onClose={() => setEditing(undefined)} />}
    </>
  )
}
