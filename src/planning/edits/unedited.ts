import type { Plan } from '../../model/plan'
import { InputError } from '../../model/problems'

export function refuseIfUnedited({ edits = [] }: Plan): void {
  if (edits.length === 0) throw new InputError('With these changes, every move is as the solver planned it.')
}
