import { editsOf } from '../../model/edits'
import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { InputError } from '../../model/problems'

export function refuseIfUnedited(plan: Plan): void {
  if (editsOf(plan).length === 0) throw new InputError(msg('hand-edit.no-change'))
}

/** Only a saved plan can be approved, so trips that cannot be driven never reach a crew. */
export function refuseIfUndrivable({ trip_faults: [first] = [] }: Plan): void {
  if (first) throw new InputError(msg('trip-edit.cannot-be-saved', { fault: first.message }))
}
