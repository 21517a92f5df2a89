/** How near the best a plan is, in words. */
import { formatShare } from './format'
import type { Headline } from '../model/headline'
import { msg, type Message } from '../model/message'

/** Rounded up, so that "within" stays true. */
export function formatGap(gap: number): string {
  const decimals = gap <= 0.0009 ? 2 : gap <= 0.099 ? 1 : 0
  const steps = 100 * 10 ** decimals
  return formatShare(Math.max(0, Math.ceil(gap * steps - 1e-6)) / steps, decimals)
}

/**
 * Only a check on fresh scenarios can say how near the best a plan from history is. The solver knows only its own.
 * A run with a `cap` of its own is measured only against the plans that keep to it.
 */
export function describeGap(
  { gap, basis, isEdited }: Pick<Headline, 'gap' | 'basis' | 'isEdited'>,
  cap?: number,
): Message {
  if (gap >= 1) return isEdited ? msg('gap.edited') : msg('gap.unknown', { basis })
  const best = cap === undefined ? msg('gap.best', { basis, isEdited }) : msg('gap.best-capped', { basis, isEdited })
  return gap < 1e-9 ? best : msg('gap.within', { gap: formatGap(gap), best, basis })
}
