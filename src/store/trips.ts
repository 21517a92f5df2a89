import type { Week } from '../model/calendar'
import type { Trip } from '../model/trips'
import type { Database } from './database'

export interface StoredTrip extends Trip {
  readonly number: number
  readonly week: Week
}

const SELECT = `
  SELECT number, week, json FROM trips JOIN approvals ON approvals.id = approval_id WHERE trips.network_id = ?`

/** The trips of approved weeks, as they were issued. What became of them is in their orders. */
export class Trips {
  constructor(private readonly db: Database) {}

  /** Numbers them in the sequence given, and returns the first number. */
  add(networkId: number, approval: number, trips: readonly Trip[]): number {
    const sql = 'SELECT coalesce(max(number), 0) + 1 AS first FROM trips WHERE network_id = ?'
    const { first } = this.db.get<{ first: number }>(sql, networkId)!
    trips.forEach((trip, index) =>
      this.db.run('INSERT INTO trips VALUES (?, ?, ?, ?)', [networkId, first + index, approval, JSON.stringify(trip)]),
    )
    return first
  }

  /** By number, as are the other lists. */
  ofWeek(networkId: number, week: Week): StoredTrip[] {
    return this.select('AND week = ?', networkId, week)
  }

  ofApproval(networkId: number, runId: number, week: Week): StoredTrip[] {
    return this.select('AND run_id = ? AND week = ?', networkId, runId, week)
  }

  numbered(networkId: number, numbers: readonly number[]): StoredTrip[] {
    return this.select('AND number IN (SELECT value FROM json_each(?))', networkId, JSON.stringify(numbers))
  }

  private select(condition: string, ...values: (string | number)[]): StoredTrip[] {
    return this.db
      .all<{ number: number; week: Week; json: string }>(`${SELECT} ${condition} ORDER BY number`, ...values)
      .map(({ json, ...row }) => ({ ...(JSON.parse(json) as Trip), ...row }))
  }
}
