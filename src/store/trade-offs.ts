import type { Plan } from '../model/plan'
import type { TradeOff, TradeOffKind } from '../model/trade-offs'
import type { Database } from './database'

/** The last curve of each kind that was worked out for a run. It goes with the run. */
export class TradeOffs {
  constructor(private readonly db: Database) {}

  /** `plans` has one for each point, or none. */
  save(runId: number, tradeOff: TradeOff, plans: readonly Plan[]): void {
    const texts = [tradeOff, plans].map((value) => JSON.stringify(value))
    this.db.run('REPLACE INTO trade_offs VALUES (?, ?, ?, ?)', [runId, tradeOff.study, ...texts])
  }

  get(runId: number, kind: TradeOffKind): TradeOff | null {
    return this.read('json', runId, kind)
  }

  plans(runId: number, kind: TradeOffKind): Plan[] {
    return this.read('plans', runId, kind) ?? []
  }

  private read<Value>(column: 'json' | 'plans', runId: number, kind: TradeOffKind): Value | null {
    const sql = `SELECT ${column} AS text FROM trade_offs WHERE run_id = ? AND kind = ?`
    const row = this.db.get<{ text: string }>(sql, runId, kind)
    return row ? (JSON.parse(row.text) as Value) : null
  }
}
