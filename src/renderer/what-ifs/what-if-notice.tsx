import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice } from '../ui'

/** Says that a run is not of the real network, and what has become of its what-if. `onReplan` is for the Plan screen. */
export function WhatIfNotice({ run, onReplan }: { run: RunSummary; onReplan?: () => void }): ReactNode {
  const { networkId, whatIf, stale } = run
  const all = useAnswer('listWhatIfs', whatIf ? { networkId } : null).data
  if (!whatIf) return null
  const now = all?.find(({ whatIfId }) => whatIfId === whatIf.whatIfId)
  const title = `What-if “${whatIf.name}”.`
  if (all && (!now || now.adoption)) {
    return (
      <Notice tone="warning" title={title}>
        This trial cannot be approved. The what-if has since been {now ? 'adopted' : 'deleted'}, so Plan now plans the
        real network.
      </Notice>
    )
  }
  const replan = stale && onReplan && (
    <Button variant="primary" size="small" onClick={onReplan}>
      Re-plan
    </Button>
  )
  return (
    <Notice tone="warning" title={title} action={replan}>
      This is not the real network, so it cannot be approved.{' '}
      {stale?.message ?? (onReplan && 'Rules that you set here are real, and hold for every plan.')}{' '}
      <LinkButton onClick={() => navigate('what-ifs', whatIf.whatIfId)}>See the what-if</LinkButton>
    </Notice>
  )
}
