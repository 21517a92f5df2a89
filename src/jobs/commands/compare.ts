/** Compares two outputs of the `plan` command. */
import { readPlanFile } from '../../import/plan-file'
import type { Comparison, WeekComparison } from '../../model/comparison'
import { comparePlans } from '../../planning/compare/comparison'
import { compareWeek } from '../../planning/compare/site-differences'

export interface FileComparison extends Comparison {
  /** For each of `weeks`, the sites and moves that differ. */
  readonly differences: readonly WeekComparison[]
}

export async function compareFiles(a: string, b: string): Promise<FileComparison> {
  const sides = [await readPlanFile(a), await readPlanFile(b)] as const
  const comparison = comparePlans(sides)
  const differences = comparison.weeks.map((_, index) => {
    const { sites, moves } = compareWeek(sides, index)
    return { sites: sites.filter(({ differs }) => differs), moves }
  })
  return { ...comparison, differences }
}
