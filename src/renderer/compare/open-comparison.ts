import type { RunSummary } from '../../api/runs'
import { navigate } from '../shell/navigation'

/** A comparison is a page of Runs, whose detail is `A:B`. */
export function openComparison(a: number, b: number, options?: { replace: boolean }): void {
  navigate('runs', `${a}:${b}`, options)
}

export function comparedIn(detail: string | undefined): [a: number, b: number] | undefined {
  const [, a, b] = /^(\d+):(\d+)$/.exec(detail ?? '') ?? []
  return a === undefined ? undefined : [Number(a), Number(b)]
}

/** The run to compare one with, unless the planner chooses another. `runs` has the latest first. */
export function runBefore(run: RunSummary, runs: readonly RunSummary[]): RunSummary | undefined {
  const others = runs.filter(({ runId, result }) => result && runId !== run.runId)
  const parent = others.find(({ runId }) => runId === run.nearRunId)
  const real = others.filter(({ whatIf }) => !whatIf)
  return parent ?? real.find(({ runId }) => runId < run.runId) ?? real.at(-1) ?? others.at(0)
}
