import { Columns2 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import { useAnswer } from '../api/queries'
import { Button } from '../ui'
import { openComparison, runBefore } from './open-comparison'

/** Compares a run with the plan before it. Shows nothing while there are not two plans. */
export function CompareButton({ run }: { run: RunSummary }): ReactNode {
  const runs = useAnswer('listRuns', { networkId: run.networkId }).data
  const before = runs && run.result && runBefore(run, runs)
  if (!before) return null
  return (
    <Button
      icon={Columns2}
      title={`Compare with “${before.name}”`}
      onClick={() => openComparison(before.runId, run.runId)}
    >
      Compare
    </Button>
  )
}
