import { priceChanges } from '../edits/edit-work'
import type { Desk } from './desk-job'

/** Prices the plan as it stands, the way that an edit is priced, so that the first edit is as quick as any. */
export async function warmUp(_request: null, desk: Desk): Promise<void> {
  await priceChanges([], desk)
}
