/** What-ifs: named changes over a network. `startPlan` plans one, and only `adoptWhatIf` touches the real data. */

import { z } from 'zod'
import type { Week } from '../model/calendar'
import type { PlanOptions } from '../model/plan'
import { signatureSchema, type Signature } from '../model/signature'
import { changesSchema, type ChangeOutcome, type WhatIf } from '../model/what-if'
import { id, name, takes } from './call'

export interface WhatIfSummary extends WhatIf {
  readonly whatIfId: number
  /** An adopted what-if is only a record: it can be duplicated or deleted. */
  readonly adoption: Signature | null
  /** Its latest run that has a plan. */
  readonly runId: number | null
}

export interface WhatIfDetails extends WhatIfSummary {
  /** The week from which changes with no date of their own hold. */
  readonly firstWeek: Week
  /** What each change does to the network as it is now. For an adopted what-if, what it did. */
  readonly outcomes: readonly ChangeOutcome[]
  /** A digest of this preview. It changes with the what-if, the network, its stock and the first week. */
  readonly preview: string
  /** A plan of the real network and one of the what-if, made alike from today's data, as far as they exist. */
  readonly pair: {
    readonly options: (PlanOptions & { readonly from: Week }) | null
    readonly realRunId: number | null
    readonly whatIfRunId: number | null
  }
}

const whatIfId = id
const content = { name, changes: changesSchema, signature: signatureSchema.default({}) }

export const whatIfCalls = {
  /** The latest first. */
  listWhatIfs: takes({ networkId: id }).gives<readonly WhatIfSummary[]>(),
  getWhatIf: takes({ whatIfId }).gives<WhatIfDetails>(),
  /** What these changes would do. Stores nothing. */
  tryChanges: takes({ networkId: id, changes: changesSchema }).gives<readonly ChangeOutcome[]>(),
  /** A change that cannot be made is kept, and stops only planning and adopting. */
  addWhatIf: takes({ networkId: id, ...content }).gives<{ whatIfId: number }>(),
  updateWhatIf: takes({ whatIfId, ...content }).gives(),
  duplicateWhatIf: takes({ whatIfId }).gives<{ whatIfId: number }>(),
  /** Its runs stay, still marked. */
  deleteWhatIf: takes({ whatIfId }).gives(),
  /** Makes the changes real, all or none. `stale` unless `preview` is still what `getWhatIf` gives. */
  adoptWhatIf: takes({ whatIfId, preview: z.string(), signature: signatureSchema.default({}) }).gives(),
}
