/** Two runs side by side. */
import { z } from 'zod'
import type { Position } from '../model/geography'
import { id, takes } from './call'
import type { Comparison, SiteComparison, WeekComparison } from '../model/comparison'

/** Placed as the second run has it, if it does. Depots have no cell. */
export type ComparedSite = SiteComparison & Position & { readonly cell?: string }

export interface RunComparison extends Comparison, WeekComparison {
  /** Which of the compared weeks `sites` and `moves` are of. */
  readonly weekIndex: number
  readonly sites: readonly ComparedSite[]
}

export const compareCalls = {
  /** A `conflict` if either has no plan. A `weekIndex` past the compared weeks means the last of them. */
  compareRuns: takes({
    runIds: z.tuple([id, id]),
    weekIndex: z.number().int().nonnegative().default(0),
  }).gives<RunComparison>(),
}
