/** A planner's changes to a plan's moves, stops and trips. */
import type { IsoDate, Week } from './calendar'
import { msg, sentences, someOf, type Message } from './message'
import { describeSignature, type Signature } from './signature'

/** Sets how many modules go from one site to another in a week. 0 drops the move. */
export interface MoveChange extends Signature {
  readonly week: Week
  readonly from: string
  readonly to: string
  readonly modules: number
  readonly kind?: 'move'
  /** With trips: the modules that the planner saw on it, if an earlier change may since have paired its sites otherwise. */
  readonly seen?: number
}

/** Sets how many modules a week's trips fit at a hub, or if negative remove. 0 drops its stops. */
export interface StopChange extends Signature {
  readonly kind: 'stop'
  readonly week: Week
  readonly site: string
  readonly modules: number
  /** The trip to change first, of several that call there. */
  readonly trip?: number
}

interface CrewDate {
  readonly date: IsoDate
  readonly crew: number
}

/** Moves a trip to another day or crew. `trip` is its place in the week's `trips`, as earlier changes left them. */
export interface TripChange extends Signature {
  readonly kind: 'trip'
  readonly week: Week
  readonly trip: number
  readonly to: CrewDate
}

/** Moves one of a trip's stops from one place in its `stops` to another. */
export interface StopOrderChange extends Signature {
  readonly kind: 'stop-order'
  readonly week: Week
  readonly trip: number
  readonly from: number
  readonly to: number
}

export type Change = MoveChange | StopChange | TripChange | StopOrderChange

export interface EditMark extends Signature {
  /** The modules that the solver had on this move: 0 for one that was added. */
  readonly was: number
}

export interface MoveEdit extends Omit<MoveChange, 'kind' | 'seen'>, EditMark {
  readonly kind?: undefined
}

export interface StopEdit extends Omit<StopChange, 'trip'> {
  /** What the solver fitted there. */
  readonly was: number
}

/** A trip that was arranged by hand, with its hubs in order, and how the solver had it. */
export interface TripEdit extends Signature {
  readonly kind: 'trip'
  readonly week: Week
  readonly trip: CrewDate & { readonly hubs: readonly string[] }
  readonly was: TripEdit['trip']
}

export type Edit = MoveEdit | StopEdit | TripEdit

/** Why a crew's day cannot be driven as it is arranged. */
export interface TripFault extends CrewDate {
  readonly message: Message
}

/** A plan's edits of every kind, in order of their weeks. */
export function editsOf(plan: { readonly edits?: readonly MoveEdit[]; readonly trip_edits?: readonly Edit[] }): Edit[] {
  return [...(plan.edits ?? []), ...(plan.trip_edits ?? [])].sort((a, b) => a.week.localeCompare(b.week))
}

export function isSameCrewDay(a: CrewDate, b: CrewDate): boolean {
  return a.date === b.date && a.crew === b.crew
}

export function isSameMove(a: Pick<MoveChange, 'from' | 'to'>, b: Pick<MoveChange, 'from' | 'to'>): boolean {
  return a.from === b.from && a.to === b.to
}

/** "Changed by hand from 2 modules. Ana, 4 Jan 2027: “Street dug up”" */
export function describeEdit(edit: EditMark & { readonly modules?: number }): Message {
  const what = edit.modules === 0 ? msg('hand-edit.dropped') : msg('hand-edit.made', { was: edit.was })
  return sentences(what, describeSignature(edit))
}

/** "At Elm Street: no visit (the solver had: fit 2).", without its signature. */
export function describeTripEdit(edit: StopEdit | TripEdit, nameOf: (siteId: string) => string): Message {
  if (edit.kind === 'stop') {
    const [now, was] = [edit.modules, edit.was].map((modules) =>
      msg('trip-edit.work', { work: modules > 0 ? 'fit' : modules < 0 ? 'remove' : 'none', count: Math.abs(modules) }),
    )
    return msg('trip-edit.stop', { hub: nameOf(edit.site), now, was })
  }
  const { trip } = edit
  const hasCrews = Math.max(trip.crew, edit.was.crew) > 1
  const [now, was] = [trip, edit.was].map(({ date, crew }) => msg('trip-edit.day', { date, crew, hasCrews }))
  const hubs = { hubs: someOf([...new Set(trip.hubs)].map(nameOf)), hasHubs: trip.hubs.length > 0 }
  const isReordered = !isSameOrder(trip.hubs, edit.was.hubs)
  return msg('trip-edit.trip', { ...hubs, now, was, isMoved: !isSameCrewDay(trip, edit.was), isReordered })
}

/** Of the hubs that both have. */
export function isSameOrder(a: readonly string[], b: readonly string[]): boolean {
  const common = (own: readonly string[], other: readonly string[]): string =>
    JSON.stringify(own.filter((hub) => other.includes(hub)).filter((hub, at, all) => hub !== all[at - 1]))
  return common(a, b) === common(b, a)
}

/** What marks a run as edited. The signature is that of its latest edits. */
export interface Edited extends Signature {
  readonly edits: number
  /** Whether the rest was planned again around them. */
  readonly isReplanned: boolean
  /** Set where some are of stops or trips, rather than of moves. */
  readonly hasTripEdits?: true
}
