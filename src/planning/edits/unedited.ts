import { msg } from '../../model/message'
import type { Plan } from '../../model/plan'
import { InputError } from '../../model/problems'

export function refuseIfUnedited({ edits = [] }: Plan): void {
  if (edits.length === 0) throw new InputError(msg('hand-edit.no-change'))
}
