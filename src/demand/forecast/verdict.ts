import { counted } from '../../model/problems'
import type { Backtest, BacktestMethod } from './backtest'

export const METHOD_LABELS: Readonly<Record<BacktestMethod, string>> = {
  ours: 'This forecast',
  last_week: 'Last week again',
  resampled_days: 'Resampled recent days',
}

/** The shares that a sound 95% line holds, and the fewest peaks that can tell. */
const SOUND = { least: 0.92, most: 0.98, peaks: 100 }

/** A backtest in plain words, whichever way it fell. */
export function describeBacktest({ rows: [ours, ...baselines], weeks, hub_weeks, horizons }: Backtest): string {
  const percent = (share: number): string => `${Math.round(100 * share)}%`
  const against = baselines.map(({ method, pinball }) => {
    const change = ours.pinball / pinball - 1
    const label = METHOD_LABELS[method].toLowerCase()
    if (ours.pinball === pinball || Math.abs(change) < 0.005) return `the same as with "${label}"`
    const size = Number.isFinite(change) ? `${percent(Math.abs(change))} ` : ''
    return `${size}${change < 0 ? 'smaller' : 'larger'} than with "${label}"`
  })
  const farthest = horizons.findLast((horizon) => horizon.weeks_ahead > 1 && horizon.hub_weeks >= SOUND.peaks)
  const further = farthest
    ? ` Looking ${farthest.weeks_ahead} weeks ahead, the line held ${percent(farthest.rows[0].held_95)}.`
    : ''
  return (
    `Over ${counted(weeks.length, 'past week')}, the 95% line held ${percent(ours.held_95)} of hubs' weekly peaks` +
    `${judge(ours.held_95, hub_weeks)}. Its error was ${against.join(', and ')}.${further}`
  )
}

function judge(held: number, peaks: number): string {
  if (peaks < SOUND.peaks) return ', though these are too few peaks to judge by'
  if (held < SOUND.least) return ', so expect more overflow than plans say'
  return held > SOUND.most ? ', so plans err on the safe side' : ', as it should'
}
