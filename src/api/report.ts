/** The report of a past period. */
import { z } from 'zod'
import { REPORT_FORMATS, type PeriodReport } from '../model/period-report'
import { kinds } from '../model/settings'
import { id, takes } from './call'
import type { Download } from './session'

const period = { networkId: id, from: kinds.date, to: kinds.date }

export const reportCalls = {
  /** A job. The period is cut to the history. A `conflict` if that has none of it, or if no stock is on record. */
  getReport: takes(period).gives<PeriodReport>(),
  exportReport: takes({ ...period, format: z.enum(REPORT_FORMATS) }).gives<Download>(),
}
