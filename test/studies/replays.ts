// Ways to read a replay's result, and demand to replay.
import { dice } from '../support/networks'

/** The last step is foresight's. */
export const weeksOf = ({ steps }) => steps.slice(0, -1)
export const stocksOf = (result, policy) => weeksOf(result).map(({ policies }) => policies[policy].stock)
export const foreseenStocks = ({ steps }) => steps.at(-1).bills.map(({ stock }) => stock)
export const rowOf = ({ rows }, policy) => rows.find((row) => row.policy === policy)

/** Parcels by hub and day, around levels that swing slowly. */
export function driftingDemand(seed, hubCount, days) {
  const { between } = dice(seed)
  const waves = Array.from({ length: hubCount }, () => ({ level: between(10, 40), phase: between(0, 6) }))
  return waves.map(({ level, phase }) =>
    Array.from({ length: days }, (_, day) =>
      Math.round(level * (1 + 0.5 * Math.sin(phase + day / 40)) * between(0.7, 1.3)),
    ),
  )
}
