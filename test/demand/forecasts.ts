import { expect } from 'vitest'
import { countAt } from '../../src/demand/forecast/distributions'
import { forecast } from '../../src/demand/forecast/forecast'
import { Random } from '../../src/demand/forecast/random'
import { weekAfter } from '../../src/demand/history/demand-history'
import { worded } from '../../src/text/say'
import { historyOf, mean, parcelsAt } from './histories'

/** Poisson counts around `rate(hub, day, period)`. */
export function noisyHistory(network, days, rate) {
  const random = new Random(5)
  return historyOf(network, days, (...at) =>
    Number.isNaN(rate(...at)) ? NaN : countAt(random.normal(), rate(...at), rate(...at)),
  )
}

/** The forecast of the weeks after the history, with ways to read it. Days count from its first Monday. */
export function ahead(network, history, options = {}) {
  const result = forecast(network, history, { from: weekAfter(history), weeks: 1, seed: 1, ...options })
  const at = (hub, day, hour = 0) =>
    parcelsAt(result.scenarios, network.hubs.length, hub, 24 * (day % 7) + hour, Math.floor(day / 7))
  const level = (hub, week = 0) => mean([0, 1, 2, 3, 4, 5, 6].map((day) => mean(at(hub, 7 * week + day))))
  return { ...result, at, level, said: worded(result.warnings).join('\n') }
}

export function expectNear(value, target, share = 0.1) {
  expect(value).toBeGreaterThan(target * (1 - share))
  expect(value).toBeLessThan(target * (1 + share))
}

export const covariance = (a, b) => mean(a.map((value, at) => value * b[at])) - mean(a) * mean(b)
export const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b))
