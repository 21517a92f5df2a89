/** Questions about a run's plan: why a hub has its stock, and what less risk or fewer moves would cost. */
import { z } from 'zod'
import type { HubExplanation } from '../model/reasons'
import { kinds } from '../model/settings'
import { TRADE_OFFS, type TradeOff } from '../model/trade-offs'
import { id, siteId, takes, week } from './call'
import type { Download } from './session'
import { STUDY_FORMATS } from './studies'

const ofRun = { runId: id, kind: z.enum(TRADE_OFFS) }

export const whyCalls = {
  /** Priced on the run's own scenarios, which may first have to be drawn again. */
  explainHub: takes({ runId: id, week, hubId: siteId }).gives<HubExplanation>(),
  /** A job. `target` is the most hub-days that may overflow, as a fraction. It replaces the run's earlier search. */
  findRiskTarget: takes({ runId: id, target: kinds.numberFrom(0, 1) }).gives<TradeOff>(),
  /** A job. */
  chartFewerMoves: takes({ runId: id }).gives<TradeOff>(),
  /** The last one worked out for the run. */
  getTradeOff: takes(ofRun).gives<TradeOff | null>(),
  /**
   * Starts a run, as `startPlan` does. A point of `risk-target` first becomes the network's overflow cost. A point
   * of `fewer-moves` gives the very plan that was charted, and its cap holds for that run alone.
   */
  planTradeOff: takes({ ...ofRun, point: z.number().int().nonnegative() }).gives<{ runId: number }>(),
  /** A job. */
  exportTradeOff: takes({ ...ofRun, formats: z.array(z.enum(STUDY_FORMATS)).min(1) }).gives<Download>(),
}
