import { Columns2 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { useAnswer } from '../api/queries'
import { Button, t } from '../ui'
import { openComparison, runBefore } from './open-comparison'

/** Compares a run with the plan before it. Shows nothing while there are not two plans. */
export function CompareButton({ run }: { run: RunSummary }): ReactNode {
  const runs = useAnswer('listRuns', { networkId: run.networkId }).data
  const before = runs && run.result && runBefore(run, runs)
  if (!before) return null
  const compare = (): void => openComparison(before.runId, run.runId)
  return (
    <Button icon={Columns2} title={t('compare-ui.compare-with', { name: before.name })} onClick={compare}>
      {t('compare-ui.compare')}
    </Button>
  )
}
