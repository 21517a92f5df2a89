interface RunInUse {
  readonly startedAt: string
  readonly approvedAt: string | null
  readonly stale: { readonly stock: boolean } | null
}

/**
 * Of `runs`, newest first, the one that the planner is working from. That is the newest, unless they have since
 * approved an earlier one, and its orders have left the newest with stock that is no longer there.
 */
export function leadingRun<Run extends RunInUse>(runs: readonly Run[]): Run | undefined {
  const newest = runs.at(0)
  if (!newest?.stale?.stock) return newest
  const lastUsed = ({ startedAt, approvedAt }: Run): string =>
    approvedAt !== null && approvedAt > startedAt ? approvedAt : startedAt
  return runs.reduce((leading, run) => (lastUsed(run) > lastUsed(leading) ? run : leading))
}
