import { formatChange, formatNumber } from './format'
import { t } from './say'
import type { Pair, Figure } from '../model/comparison'

/** A's value, B's and the difference, each with its unit. */
export function figureTexts(
  { unit, values, difference }: Omit<Figure, 'label'>,
  currencies: Pair<string>,
): [a: string, b: string, difference: string] {
  if (unit !== 'share' && unit !== 'money')
    return [formatNumber(values[0]), formatNumber(values[1]), formatChange(difference ?? 0)]
  if (unit === 'share') {
    const [a, b] = values.map((share) => `${formatNumber(100 * share, 2)}%`)
    return [a, b, t('comparison.points', { change: formatChange(100 * (difference ?? 0), 2) })]
  }
  const [a, b] = values.map((amount, side) => `${formatNumber(amount, 2)}\u00a0${currencies[side]}`)
  return [a, b, difference === null ? '–' : `${formatChange(difference, 2)}\u00a0${currencies[0]}`]
}
