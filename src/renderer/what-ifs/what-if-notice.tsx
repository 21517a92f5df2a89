import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { msg, sentences } from '../../model/message'
import { useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { Button, LinkButton, Notice, say, t } from '../ui'

/** Says that a run is not of the real network, and what has become of its what-if. `onReplan` is for the Plan screen. */
export function WhatIfNotice({ run, onReplan }: { run: RunSummary; onReplan?: () => void }): ReactNode {
  const { networkId, whatIf, stale } = run
  const all = useAnswer('listWhatIfs', whatIf ? { networkId } : null).data
  if (!whatIf) return null
  const now = all?.find(({ whatIfId }) => whatIfId === whatIf.whatIfId)
  const title = t('what-if-ui.notice-title', { name: whatIf.name })
  if (all && (!now || now.adoption)) {
    return (
      <Notice tone="warning" title={title}>
        {t('what-if-ui.no-longer-open', { isAdopted: now !== undefined })}
      </Notice>
    )
  }
  const replan = stale && onReplan && (
    <Button variant="primary" size="small" onClick={onReplan}>
      {t('plan-ui.replan')}
    </Button>
  )
  return (
    <Notice tone="warning" title={title} action={replan}>
      {say(sentences(msg('what-if-ui.not-real'), stale?.message ?? (onReplan && msg('what-if-ui.rules-are-real'))))}{' '}
      <LinkButton onClick={() => navigate('what-ifs', whatIf.whatIfId)}>{t('compare-ui.see-the-what-if')}</LinkButton>
    </Notice>
  )
}
