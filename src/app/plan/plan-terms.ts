/** The words of a plan, for the command line, which may not import the model itself. */
export { PAPERS, type Paper } from '../../files/work-orders'
export { describeGap } from '../../model/gap-text'
export { arePricedAlike, checkOf, headlineOf, headlineWeeks, totalsOf } from '../../model/headline'
export { DEFAULT_PLAN_OPTIONS, ENGINES, gapBetween, METHODS } from '../../model/plan'
export type { Plan, PlanOptions, Saving, SolveProgress } from '../../model/plan'
export type { TradeOff, TradeOffQuestion } from '../../model/trade-offs'
export type { PlanOrigin } from '../../model/plan-input'
export type { NetworkTables } from '../../model/tables'
