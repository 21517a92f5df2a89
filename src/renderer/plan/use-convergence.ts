import { useEffect, useState } from 'react'
import type { SolveProgress } from '../../model/plan'
import { call, onEvent } from '../api/client'

/**
 * A running plan's progress: what there was when the screen opened, and each point since. Between the solver's
 * reports, the last point is extended in time, so that the chart shows that work goes on.
 */
export function useConvergence(runId: number): readonly SolveProgress[] {
  const points = useReported(runId)
  const [silence, setSilence] = useState<{ after: typeof points; seconds: number }>()
  useEffect(() => {
    let seconds = 0
    const timer = setInterval(() => setSilence({ after: points, seconds: ++seconds }), 1000)
    return () => clearInterval(timer)
  }, [points])
  const last = points.at(-1)
  return last && silence?.after === points ? [...points, { ...last, seconds: last.seconds + silence.seconds }] : points
}

function useReported(runId: number): readonly SolveProgress[] {
  const [points, setPoints] = useState<readonly SolveProgress[]>([])
  useEffect(() => {
    // Events and the answer can come in either order, so each point goes to its own place.
    const known: SolveProgress[] = []
    let isCurrent = true
    const add = (first: number, more: readonly SolveProgress[]): void => {
      more.forEach((point, index) => (known[first + index] = point))
      if (isCurrent) setPoints(known.filter(Boolean))
    }
    const stopListening = onEvent('run-progress', (event) => event.runId === runId && add(event.first, event.points))
    // If this fails, the events still draw the chart from here on.
    call('getRun', { runId }).then(
      (run) => add(0, run.convergence),
      () => undefined,
    )
    return () => {
      isCurrent = false
      stopListening()
    }
  }, [runId])
  return points
}
