/** How near the best a plan is, in words. */
import { formatShare } from './format'
import type { Headline } from '../model/headline'

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  const decimals = gap <= 0.0009 ? 2 : gap <= 0.099 ? 1 : 0
  const steps = 100 * 10 ** decimals
  return formatShare(Math.max(0, Math.ceil(gap * steps - 1e-6)) / steps, decimals)
}

/** Only a check on fresh scenarios can say how near the best a plan from history is. The solver knows only its own. */
export function describeGap({ gap, basis, isEdited }: Pick<Headline, 'gap' | 'basis' | 'isEdited'>): string {
  if (gap >= 1 && isEdited) return 'edited, so a cheaper plan may exist'
  if (gap >= 1)
    return `${basis === 'fresh' ? 'too uncertain to measure' : 'not measured'} against the best possible plan`
  const terms = `${isEdited ? ' with these edits' : ''}${basis === 'unchecked' ? ' for its own scenarios' : ''}`
  const best = terms ? `the best plan${terms}` : 'the best possible plan'
  if (gap < 1e-9) return best
  return `within ${formatGap(gap)} of ${best}${basis === 'fresh' ? ', with 95% confidence' : ''}`
}
