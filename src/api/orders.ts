/** Work orders: approving a week, printing it, and recording what the crew did. */
import type { Message } from '../model/message'
import { z } from 'zod'
import type { Week } from '../model/calendar'
import type { Move } from '../model/plan'
import { kinds } from '../model/settings'
import type { Signature } from '../model/signature'
import type { Held, TripPlace } from '../model/trip-orders'
import type { Trip, TripStop } from '../model/trips'
import { WORK_ORDER_FORMATS, type OrderProgress, type OrderStatus } from '../model/work-orders'
import { id, note, siteId, takes, week, type Timestamp } from './call'
import type { Staleness } from './runs'
import { preferencesSchema, type Download } from './session'

export interface MoveSite {
  readonly id: string
  readonly name: string
  readonly address?: string
  /** Depots have none. */
  readonly cell?: string
}

export interface NamedMove extends Omit<Move, 'from' | 'to'> {
  readonly from: MoveSite
  readonly to: MoveSite
}

/** An order is *open* while it is `issued` or `still-coming`. Plans count open orders as if they were done. */
export interface Order extends NamedMove, Held {
  /** From 1 in each network, in the sequence in which they are printed. Never used again. */
  readonly number: number
  readonly week: Week
  readonly runId: number
  readonly status: OrderStatus
  /** Modules moved so far. */
  readonly moved: number
  /** Modules that are still to come: 0 unless the order is open. */
  readonly coming: number
  /** Modules of an open order that its site will not have, as after a count or another order's cancellation. */
  readonly short: number
  readonly note: string | null
  readonly markedAt: Timestamp | null
  /** Of a done order, the mark that it had before. Taking its tick off goes back to that. */
  readonly beforeDone?: OrderProgress
  readonly onTrip?: TripPlace
}

export interface NamedTrip extends Omit<Trip, 'stops'> {
  readonly stops: readonly (Omit<TripStop, 'site'> & { readonly site: MoveSite })[]
}

/** A trip as it was issued. What became of each stop is read off its orders. */
export interface ApprovedTrip extends NamedTrip {
  /** From 1 in each network, and never used again. */
  readonly number: number
  readonly week: Week
  /** An empty drive between depots has no orders, and the status of its day. */
  readonly status: OrderStatus
  readonly orders: readonly Order[]
}

export interface Approval {
  readonly runId: number
  readonly week: Week
  readonly approvedAt: Timestamp
  readonly by: string
  readonly note: string | null
  /** Empty for a week with no moves. */
  readonly orderNumbers: readonly number[]
}

export interface ApprovalPreview {
  readonly week: Week
  /** One for each order that it would issue. */
  readonly moves: readonly NamedMove[]
  readonly trips: readonly NamedTrip[]
  readonly approval: Approval | null
  /** Why the week cannot be approved, or null if it can. */
  readonly whyNot: Message | null
  /** With `data` alone, `approveWeek` needs `acceptOlderData`. */
  readonly stale: Staleness | null
  /** To show before approving, such as that the plan's assumed stock will become the record. */
  readonly cautions: readonly Message[]
}

/** A mark replaces the order's earlier one, and the stock follows, so a mistake is corrected by marking again. */
export const markSchema = z.strictObject({
  number: id,
  /** After `partly-done` the rest is dropped. For a rest that will follow, use `still-coming` with `moved`. */
  status: z.enum(['issued', 'done', 'partly-done', 'still-coming', 'cancelled']),
  /** All that has been moved. Needed for `partly-done`; `still-coming` keeps the earlier figure without it. */
  moved: kinds.modules.optional(),
  /** On a trip, those that were picked up and not delivered. Without it, as many as before, less those moved since. */
  held: z.int().optional(),
  /** Where those are: `VAN` or a depot. An order that is called off leaves none on the van. */
  heldAt: siteId.optional(),
  note,
})

export type Mark = z.infer<typeof markSchema>

/** What is left out stays as it was. */
const tripMarkSchema = z.strictObject({
  number: id,
  /** For each stop, the modules that have gone on or come off there. */
  handled: z.array(kinds.modules).max(1000).optional(),
  /** Where the modules are that were picked up and not fitted: `VAN` or a depot. */
  leftAt: siteId.optional(),
  /** What became of the rest. With `issued`, there is no word of it yet. */
  rest: z.enum(['issued', 'done', 'still-coming', 'cancelled']).optional(),
  note,
})

export type TripMark = z.infer<typeof tripMarkSchema>

const crewDay = z.strictObject({ date: z.iso.date(), crew: id })
const paper = preferencesSchema.shape.paper.optional()
const formats = z.array(z.enum(WORK_ORDER_FORMATS)).min(1)

export const orderCalls = {
  previewApproval: takes({ runId: id, week }).gives<ApprovalPreview>(),
  /** Issues the week's moves as orders. Fails as `stale` or `conflict`, with the preview's `whyNot`. */
  approveWeek: takes({ runId: id, week, acceptOlderData: z.boolean().default(false), note }).gives<Approval>(),
  /** The latest week first. A week has several if it was planned again after its first approval. */
  listApprovals: takes({ networkId: id }).gives<readonly Approval[]>(),
  /** For an approval with no orders; one that has some is a `conflict`, and is taken back by cancelling them. */
  withdrawApproval: takes({ runId: id, week, note }).gives(),
  /** The approvals that were withdrawn, which `listApprovals` leaves out. */
  listWithdrawals: takes({ networkId: id }).gives<readonly (Approval & { readonly withdrawal: Signature })[]>(),
  /** By number. With neither filter, every order of the network. */
  listOrders: takes({ networkId: id, week: week.optional(), onlyOpen: z.boolean().default(false) }).gives<
    readonly Order[]
  >(),
  /** All the marks or none. A `conflict` if a site would be left with fewer than no modules. */
  markOrders: takes({ networkId: id, marks: z.array(markSchema).min(1) }).gives(),
  /** By number. Without a week, those of any week that have open orders. */
  listTrips: takes({ networkId: id, week: week.optional() }).gives<readonly ApprovedTrip[]>(),
  /** Marks the trips' orders, as `markOrders` does. A day is marked by its trips. */
  markTrips: takes({ networkId: id, marks: z.array(tripMarkSchema).min(1) }).gives(),
  /**
   * A job. An approved week's orders, after any still open from earlier weeks. `paper` defaults to the preference.
   * `only` narrows the crew's pages and the routes to one day.
   */
  exportOrders: takes({ networkId: id, week, formats, paper, only: crewDay.optional() }).gives<Download>(),
}
