/** Editing a plan by hand. The page holds the list of changes, so undo is a shorter list. */
import { z } from 'zod'
import type { Plan } from '../model/plan'
import { kinds } from '../model/settings'
import { signatureSchema } from '../model/signature'
import { id, name, note, siteId, takes, week } from './call'

/** Sets the modules of one move, in order. 0 drops it. */
export const moveChange = z.strictObject({ week, from: siteId, to: siteId, modules: kinds.modules, note })

const changes = z.array(moveChange).max(2000)

export const editCalls = {
  /** Puts the run's case in memory, so that the first edit is priced as quickly as the rest. */
  prepareEdits: takes({ runId: id }).gives(),
  /**
   * The run's plan with the changes made, priced exactly. Stores nothing. `bad-input` for a move whose modules are not
   * there, and a `conflict` for a week that is approved. Broken limits come back in `edit_warnings`.
   */
  priceEdits: takes({ runId: id, changes }).gives<Plan>(),
  /** Starts a new run, as `startPlan` does. With `replan`, the rest is planned again around the edits. */
  saveEdits: takes({
    runId: id,
    changes,
    replan: z.boolean().default(false),
    name: name.optional(),
    /** Its note serves each change that has none. */
    signature: signatureSchema,
  }).gives<{ runId: number }>(),
}
