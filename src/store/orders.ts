import type { Week } from '../model/calendar'
import type { Move } from '../model/plan'
import type { Signature } from '../model/signature'
import type { Held, TripPlace } from '../model/trip-orders'
import type { Trip } from '../model/trips'
import type { OrderProgress, OrderStatus } from '../model/work-orders'
import { timestamp, type Database } from './database'
import { Trips } from './trips'

export interface StoredApproval {
  readonly runId: number
  readonly week: Week
  readonly approvedAt: string
  readonly by: string
  readonly note: string | null
  readonly orderNumbers: readonly number[]
}

interface OrderMark extends Held {
  readonly status: OrderStatus
  readonly moved: number
  readonly note: string | null
  /** The ledger's last entry when the order stopped being open. */
  readonly closedAtEntry: number | null
  readonly markedAt: string | null
  /** Of a done order, the mark that it had before. */
  readonly beforeDone?: OrderProgress
}

export interface NewOrder extends Move {
  readonly onTrip?: TripPlace
}

export interface StoredOrder extends NewOrder, OrderMark {
  readonly number: number
  readonly week: Week
  readonly runId: number
}

const SELECT = `
  SELECT number, week, run_id AS runId, from_site AS "from", to_site AS "to", modules, km, cost, status, moved,
         reason, edit, before_done AS beforeDone, held, held_at AS heldAt, trip, on_stop AS "on", off_stop AS off,
         orders.note, marked_at AS markedAt, closed_at_entry AS closedAtEntry
  FROM orders JOIN approvals ON approvals.id = approval_id WHERE orders.network_id = ?`

/** Approved weeks and their orders. Neither is deleted except with its network, but for a withdrawn approval that is given again. */
export class Orders {
  readonly trips: Trips

  constructor(private readonly db: Database) {
    this.trips = new Trips(db)
  }

  /** Numbers the moves in the sequence given. Their `onTrip` names a trip by its place in `trips`. */
  approve(
    networkId: number,
    { runId, week, by, note }: Pick<StoredApproval, 'runId' | 'week' | 'by' | 'note'>,
    moves: readonly NewOrder[],
    trips: readonly Trip[] = [],
  ): void {
    this.db.run('DELETE FROM approvals WHERE run_id = ? AND week = ? AND withdrawal IS NOT NULL', runId, week)
    const approval = this.db.run(
      'INSERT INTO approvals (network_id, run_id, week, approved_at, planner, note) VALUES (?, ?, ?, ?, ?, ?)',
      [networkId, runId, week, timestamp(), by, note],
    )
    const last = this.db.get<{ n: number | null }>(
      'SELECT max(number) AS n FROM orders WHERE network_id = ?',
      networkId,
    )
    const asJson = (value: unknown): string | null => (value ? JSON.stringify(value) : null)
    const firstTrip = this.trips.add(networkId, approval, trips)
    moves.forEach(({ from, to, modules, km, cost, reason, edit, onTrip }, index) =>
      this.db.run(
        `INSERT INTO orders (network_id, number, approval_id, from_site, to_site, modules, km, cost, reason, edit,
                             trip, on_stop, off_stop)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        [
          networkId,
          (last?.n ?? 0) + index + 1,
          approval,
          from,
          to,
          modules,
          km,
          cost,
          asJson(reason),
          asJson(edit),
          ...(onTrip ? [firstTrip + onTrip.trip, onTrip.on, onTrip.off] : [null, null, null]),
        ],
      ),
    )
  }

  /** Those that stand. The latest week first, and within a week the latest approval. */
  approvals(networkId: number): StoredApproval[] {
    const rows = this.db.all<Omit<StoredApproval, 'orderNumbers'> & { numbers: string }>(
      `SELECT run_id AS runId, week, approved_at AS approvedAt, planner AS by, note,
              (SELECT json_group_array(number ORDER BY number) FROM orders WHERE approval_id = approvals.id) AS numbers
       FROM approvals WHERE network_id = ? AND withdrawal IS NULL ORDER BY week DESC, id DESC`,
      networkId,
    )
    return rows.map(({ numbers, ...row }) => ({ ...row, orderNumbers: JSON.parse(numbers) as number[] }))
  }

  /** Only for an approval with no orders. */
  withdraw(runId: number, week: Week, signature: Signature): void {
    this.db.run(
      'UPDATE approvals SET withdrawal = ? WHERE run_id = ? AND week = ?',
      JSON.stringify(signature),
      runId,
      week,
    )
  }

  /** The latest week first. */
  withdrawn(networkId: number): (StoredApproval & { withdrawal: Signature })[] {
    const rows = this.db.all<Omit<StoredApproval, 'orderNumbers'> & { withdrawal: string }>(
      `SELECT run_id AS runId, week, approved_at AS approvedAt, planner AS by, note, withdrawal
       FROM approvals WHERE network_id = ? AND withdrawal IS NOT NULL ORDER BY week DESC, id DESC`,
      networkId,
    )
    return rows.map((row) => ({ ...row, orderNumbers: [], withdrawal: JSON.parse(row.withdrawal) as Signature }))
  }

  /** The approvals whose orders were all cancelled. */
  calledOff(networkId: number): Pick<StoredApproval, 'runId' | 'week'>[] {
    return this.db.all(
      `SELECT run_id AS runId, week FROM orders JOIN approvals ON approvals.id = approval_id
       WHERE orders.network_id = ? GROUP BY approval_id HAVING min(status = 'cancelled')`,
      networkId,
    )
  }

  /** The last approved week, passing over any whose orders were all cancelled. */
  lastApprovedWeek(networkId: number): Week | null {
    return this.db.get<{ week: Week | null }>(
      `SELECT max(week) AS week FROM approvals WHERE network_id = ? AND withdrawal IS NULL
       AND (EXISTS (SELECT 1 FROM orders WHERE approval_id = approvals.id AND status <> 'cancelled')
            OR NOT EXISTS (SELECT 1 FROM orders WHERE approval_id = approvals.id))`,
      networkId,
    )!.week
  }

  /** By number, as are the other lists. */
  list(networkId: number, week?: Week): StoredOrder[] {
    if (week === undefined) return this.select('ORDER BY number', networkId)
    const ofWeek =
      'SELECT number FROM orders WHERE approval_id IN (SELECT id FROM approvals WHERE network_id = ? AND week = ?)'
    return this.select(`AND number IN (${ofWeek}) ORDER BY number`, networkId, networkId, week)
  }

  open(networkId: number): StoredOrder[] {
    return this.select(`AND status IN ('issued', 'still-coming') ORDER BY number`, networkId)
  }

  onTrips(networkId: number, trips: readonly { readonly number: number }[]): StoredOrder[] {
    const numbers = JSON.stringify(trips.map(({ number }) => number))
    return this.select('AND trip IN (SELECT value FROM json_each(?)) ORDER BY +number', networkId, numbers)
  }

  markedSince(networkId: number, time: string): StoredOrder[] {
    // The plus keeps SQLite from scanning every order to save itself a sort.
    return this.select('AND marked_at > ? ORDER BY +number', networkId, time)
  }

  approvedSince(networkId: number, time: string): StoredOrder[] {
    return this.select('AND approved_at > ? ORDER BY number', networkId, time)
  }

  get(networkId: number, number: number): StoredOrder | undefined {
    return this.select('AND number = ?', networkId, number).at(0)
  }

  firstNaming(networkId: number, site: string): StoredOrder | undefined {
    // A trip may pass through a depot without handling anything there.
    const passing = `SELECT approval_id FROM trips, json_each(trips.json, '$.stops') AS stop
                     WHERE network_id = ? AND stop.value ->> 'site' = ?`
    const naming = this.select('AND ? IN (from_site, to_site, held_at) ORDER BY number', networkId, site).at(0)
    return naming ?? this.select(`AND approval_id IN (${passing}) ORDER BY number`, networkId, networkId, site).at(0)
  }

  mark(networkId: number, number: number, mark: OrderMark): void {
    const { status, moved, note, closedAtEntry, markedAt, held, heldAt } = mark
    const beforeDone = status === 'done' && mark.beforeDone ? JSON.stringify(mark.beforeDone) : null
    this.db.run(
      `UPDATE orders SET status = ?, moved = ?, note = ?, closed_at_entry = ?, marked_at = ?, before_done = ?,
                         held = ?, held_at = ?
       WHERE network_id = ? AND number = ?`,
      [status, moved, note, closedAtEntry, markedAt, beforeDone, held, held === 0 ? null : heldAt!, networkId, number],
    )
  }

  private select(condition: string, ...values: (string | number | null)[]): StoredOrder[] {
    type Optional = 'reason' | 'edit' | 'beforeDone' | 'heldAt'
    type Row = Omit<StoredOrder, Optional> & Record<Optional, string | null> & Record<keyof TripPlace, number | null>
    const rows = this.db.all<Row>(`${SELECT} ${condition}`, ...values)
    return rows.map(({ reason, edit, beforeDone, heldAt, trip, on, off, ...order }) => ({
      ...order,
      ...(heldAt !== null && { heldAt }),
      ...(trip !== null && { onTrip: { trip, on: on!, off: off! } }),
      ...(reason !== null && { reason: JSON.parse(reason) as Move['reason'] }),
      ...(beforeDone !== null && { beforeDone: JSON.parse(beforeDone) as OrderProgress }),
      ...(edit !== null && { edit: JSON.parse(edit) as Move['edit'] }),
    }))
  }
}
