import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { navigate } from '../shell/navigation'
import { LinkButton, Notice } from '../ui'

/** Says that a run is not of the real network, and whether it is stale. */
export function WhatIfNotice({ run: { whatIf, stale } }: { run: RunSummary }): ReactNode {
  if (!whatIf) return null
  const open = <LinkButton onClick={() => navigate('what-ifs', whatIf.whatIfId)}>See the what-if</LinkButton>
  return (
    <Notice tone="warning" title={`What-if “${whatIf.name}”.`} action={open}>
      This is not the real network, so it cannot be approved. {stale?.message}
    </Notice>
  )
}
