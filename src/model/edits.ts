/** A planner's changes to a plan's moves. */
import type { Week } from './calendar'
import { msg, sentences, type Message } from './message'
import { describeSignature, type Signature } from './signature'

/** Sets how many modules go from one site to another in a week. 0 drops the move. */
export interface MoveChange extends Signature {
  readonly week: Week
  readonly from: string
  readonly to: string
  readonly modules: number
}

export interface EditMark extends Signature {
  /** The modules that the solver had on this move: 0 for one that was added. */
  readonly was: number
}

export interface MoveEdit extends MoveChange, EditMark {}

export function isSameMove(a: Pick<MoveChange, 'from' | 'to'>, b: Pick<MoveChange, 'from' | 'to'>): boolean {
  return a.from === b.from && a.to === b.to
}

/** "Changed by hand from 2 modules. Ana, 4 Jan 2027: “Street dug up”" */
export function describeEdit(edit: EditMark & { readonly modules?: number }): Message {
  const what = edit.modules === 0 ? msg('hand-edit.dropped') : msg('hand-edit.made', { was: edit.was })
  return sentences(what, describeSignature(edit))
}

/** What marks a run as edited. The signature is that of its latest edits. */
export interface Edited extends Signature {
  readonly edits: number
  /** Whether the rest was planned again around them. */
  readonly isReplanned: boolean
}
