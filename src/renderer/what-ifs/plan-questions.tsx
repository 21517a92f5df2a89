/** The questions that start from a plan: less risk, or fewer moves. */
import { GitBranch } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { TRADE_OFFS, type TradeOffKind } from '../../model/trade-offs'
import { useAnswer } from '../api/queries'
import { navigate } from '../shell/navigation'
import { Button, t } from '../ui'
import { TradeOffDialog } from '../why/trade-off-dialog'
import { Question, QuestionGroup } from './question-list'

const detailOf = ({ runId }: RunSummary): string => `run-${runId}`

/** Leads from a plan to What-ifs, whose questions are then about that plan. */
export function WhatIfButton({ run }: { run: RunSummary }): ReactNode {
  return (
    <Button icon={GitBranch} onClick={() => navigate('what-ifs', detailOf(run))}>
      {t('plan-ui.what-if')}
    </Button>
  )
}

/** The plan that the planner came from, for as long as they stay on the screen. Otherwise the latest real one. */
export function useAskedRun(networkId: number, detail: string | undefined): RunSummary | undefined {
  const planned = useAnswer('listRuns', { networkId }).data?.filter(({ result }) => result)
  const [cameFrom] = useState(detail)
  return planned?.find((run) => detailOf(run) === cameFrom) ?? planned?.find(({ whatIf }) => !whatIf)
}

export function PlanQuestions({ run }: { run: RunSummary | undefined }): ReactNode {
  const [asked, setAsked] = useState<{ run: RunSummary; kind: TradeOffKind }>()
  return (
    <QuestionGroup title={run ? t('what-if-ui.about-plan', { name: run.name }) : t('what-if-ui.no-plan')}>
      {TRADE_OFFS.map((kind) => (
        <Question
          key={kind}
          title={t(`why-ui.${kind}.title`)}
          gist={t(`why-ui.${kind}.gist`)}
          onChoose={run && (() => setAsked({ run, kind }))}
        />
      ))}
      {asked && <TradeOffDialog {...asked} onClose={() => setAsked(undefined)} />}
    </QuestionGroup>
  )
}
