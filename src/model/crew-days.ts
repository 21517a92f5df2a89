/** A week's trips as the crews' papers show them: day by day, with the load and the stock after each stop. */
import type { Week } from './calendar'
import type { Message } from './message'
import type { Trip, TripStop } from './trips'

/** `loads` is what is to be handled there or, once the stop is done, what was. A cancelled stop handles nothing. */
export interface IssuedStop extends TripStop {
  /** The numbers of the orders whose modules go on or come off here. A plan's are found from its moves. */
  readonly orders?: readonly (number | string)[]
  /** None while the stop is open. */
  readonly status?: 'done' | 'cancelled'
  /** `loads` as it was issued, if that was another figure. */
  readonly ordered?: number
  readonly note?: Message
}

/** A plan's trip, or one that has been approved. */
export interface IssuedTrip extends Trip {
  /** By default, its place in the week. */
  readonly number?: number | string
  /** The week that it was issued for, if that was an earlier one. */
  readonly issuedFor?: Week
  /** What is in the van already, if these stops are the rest of a trip that was broken off. */
  readonly onBoard?: number
  readonly note?: Message
  readonly stops: readonly IssuedStop[]
}
