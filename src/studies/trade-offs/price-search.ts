/** Which consignment price to try next. Risk falls roughly as 1/price, in steps, so the search works on logarithms. */

export interface PriceTrial {
  readonly price: number
  readonly risk: number
  /** The plan consigns nothing on its own scenarios, so no higher price would change it. */
  readonly isSaturated: boolean
}

export interface PriceRange {
  readonly least: number
  readonly most: number
}

export const MAX_TRIALS = 9
/** The search ends when a price that meets the target is within this factor of one that does not. */
const NEAR_ENOUGH = 1.2
/** Until the target is bracketed, each step is a larger factor than the last, within these limits. */
const MIN_STRIDE = 1.3
const MAX_STRIDE = 30
/** After this many prices that miss, the highest is tried, so that "no price" is a finding and not a lack of trials. */
const MAX_MISSES = 4

/** Undefined once the search is over. */
export function nextPrice(trials: readonly PriceTrial[], target: number, range: PriceRange): number | undefined {
  if (trials.length >= MAX_TRIALS) return undefined
  const ordered = [...trials].sort((a, b) => a.price - b.price)
  const first = ordered.findIndex(({ risk }) => risk <= target)
  const [failing, meeting] = first < 0 ? [ordered.at(-1)] : [ordered[first - 1], ordered[first]]
  const stride = (wanted: number): number => Math.min(MAX_STRIDE, Math.max(MIN_STRIDE, wanted) ** trials.length)
  let price: number
  if (!meeting) {
    if (failing!.isSaturated || failing!.price >= range.most) return undefined
    price =
      trials.length >= MAX_MISSES
        ? range.most
        : Math.min(range.most, Math.max(range.least, failing!.price) * stride(failing!.risk / target))
  } else if (!failing) {
    if (meeting.price <= range.least) return undefined
    price = Math.max(range.least, meeting.price / stride(meeting.risk > 0 ? target / meeting.risk : Infinity))
  } else {
    if (meeting.price <= Math.max(range.least, NEAR_ENOUGH * failing.price)) return undefined
    const along = meeting.risk > 0 ? Math.log(failing.risk / target) / Math.log(failing.risk / meeting.risk) : 0.5
    const low = Math.max(range.least, failing.price)
    price = low * (meeting.price / low) ** Math.min(0.65, Math.max(0.35, along))
  }
  const round = roundPrice(price)
  return trials.some((trial) => trial.price === round) ? undefined : round
}

/** To two figures, as a planner would type it. */
export function roundPrice(price: number): number {
  return Number(price.toPrecision(2))
}
