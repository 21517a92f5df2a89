import type { IsoDate, Week } from '../model/calendar'
import type { Message } from '../model/message'
import { id, takes, week } from './call'
import type { ImportRecord } from './imports'
import type { Approval, ApprovedTrip, Order } from './orders'
import type { RunSummary } from './runs'

/** How far the Friday routine has come. Last week's forecast against what came is `getWeekReview`. */
export interface ThisWeek {
  /**
   * The current week: the one after the history, or the last approved if that is later. It stays after approval, so
   * that its orders can be printed, and moves on with the next export, or with a plan for the week that is due. Null while there is no demand.
   */
  readonly week: Week | null
  /** The first step that is still to do. */
  readonly step: 'import' | 'settle' | 'plan' | 'approve' | 'print'
  readonly historyTo: IsoDate | null
  /** The latest import that reaches `historyTo`. */
  readonly lastImport: ImportRecord | null
  /** Earlier weeks' orders that are open, or were settled since the last approval before `week`. */
  readonly earlierOrders: readonly Order[]
  /** The trips that carry any of those. */
  readonly earlierTrips: readonly ApprovedTrip[]
  /** The latest run that covers `week` and is running or has a plan. */
  readonly run: RunSummary | null
  readonly approvals: readonly Approval[]
  /** Empty after approval means "No moves this week". */
  readonly orders: readonly Order[]
  readonly trips: readonly ApprovedTrip[]
}

export interface WeekRemarks {
  /** That the week is over or well under way, is forecast from old data, or follows weeks that were skipped. */
  readonly remarks: readonly Message[]
  readonly isWarning: boolean
  /** The week that is due by today's date, where it is too late for this one and that one can be planned. */
  readonly offer: Week | null
}

export const thisWeekCalls = {
  /** With `runId`, the age of the data is that of the run's. */
  getWeekRemarks: takes({ networkId: id, week, runId: id.optional() }).gives<WeekRemarks>(),
  getThisWeek: takes({ networkId: id }).gives<ThisWeek>(),
}
