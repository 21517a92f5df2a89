import type { ReactNode } from 'react'
import { money } from '../../model/message'
import type { WindowSummary } from '../../model/plan'
import { t } from '../ui'

/** With a van, the lower bound is proven, and the trips are only the best that a search found. */
export function ProvenNote({ window, currency }: { window: WindowSummary; currency: string }): ReactNode {
  if (window.stop === 'edited') return <p className="muted small">{t('trip-ui.nothing-proven')}</p>
  const [bound, cost] = [money(window.bound, currency), money(window.cost, currency)]
  return <p className="muted small">{t('trip-ui.proven', { bound, cost })}</p>
}
