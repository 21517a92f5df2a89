/** Compares two outputs of the `plan` command. */
import { readPlanFile } from '../../files/plan-file'
import { comparePlans, type Comparison } from '../../model/compare/comparison'
import { compareWeek, type WeekComparison } from '../../model/compare/site-differences'

export { figureTexts } from '../../model/compare/figure-text'
export { TOPICS } from '../../model/compare/input-differences'
export { formatChange } from '../../model/format'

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
