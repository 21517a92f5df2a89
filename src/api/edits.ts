/** Editing a plan by hand. The workspace keeps each run's unsaved edits, as its draft. */
import { z } from 'zod'
import type { EditDraft } from '../model/edit-draft'
import type { Plan } from '../model/plan'
import { kinds } from '../model/settings'
import { signatureSchema } from '../model/signature'
import { id, name, note, siteId, takes, week } from './call'

/** Sets the modules of one move, in order. 0 drops it. */
export const moveChange = z.strictObject({
  kind: z.literal('move').default('move'),
  week,
  from: siteId,
  to: siteId,
  modules: kinds.modules,
  note,
})

const place = z.int().min(0)

/** These three are for a plan with trips. `src/model/edits.ts` says what each does. */
const stopChange = z.strictObject({
  kind: z.literal('stop'),
  week,
  site: siteId,
  modules: z.int().min(-1e6).max(1e6),
  trip: place.optional(),
  note,
})
const tripChange = z.strictObject({
  kind: z.literal('trip'),
  week,
  trip: place,
  to: z.strictObject({ date: kinds.date, crew: z.int().min(1) }),
  note,
})
const stopOrderChange = z.strictObject({
  kind: z.literal('stop-order'),
  week,
  trip: place,
  from: place,
  to: place,
  note,
})

const changes = z
  .array(z.discriminatedUnion('kind', [moveChange, stopChange, tripChange, stopOrderChange], { unionFallback: true }))
  .max(2000)

export interface PricedDraft {
  readonly draft: EditDraft
  /** With the draft's changes made. Null while they leave the run's plan as it is. */
  readonly plan: Plan | null
}

export const editCalls = {
  getDraft: takes({ runId: id }).gives<PricedDraft>(),
  /** Makes changes, as one step to undo, or goes through the steps. Refuses as `priceEdits` does, and then stores nothing. */
  editDraft: takes({
    runId: id,
    step: z.union([changes.min(1), z.enum(['undo', 'redo', 'undo-all'])]),
  }).gives<PricedDraft>(),
  /** Puts the run's case in memory, so that the first edit is priced as quickly as the rest. */
  prepareEdits: takes({ runId: id }).gives(),
  /**
   * The run's plan with the changes made, priced exactly. Stores nothing. `bad-input` for a move whose modules are not
   * there, and a `conflict` for a week that is approved. Broken limits come back in `edit_warnings`, and
   * trips that cannot be driven in `trip_faults`.
   */
  priceEdits: takes({ runId: id, changes }).gives<Plan>(),
  /**
   * Starts a new run, as `startPlan` does. With `replan`, the rest is planned again around the edits, of which none need
   * be left. If the changes are the run's draft, that ends once the new run has them.
   */
  saveEdits: takes({
    runId: id,
    changes,
    replan: z.boolean().default(false),
    name: name.optional(),
    /** Its note serves each change that has none. */
    signature: signatureSchema,
  }).gives<{ runId: number }>(),
}
