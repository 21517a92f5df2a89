import { scaleLinear } from 'd3-scale'

/** Round values about `steps` steps from `least` to `most`, reaching both: the ticks of an axis, and so its ends. */
export function roundTicks(least: number, most: number, steps = 4, isWhole = true): number[] {
  const [from, to] = isWhole ? [Math.floor(least), Math.ceil(most)] : [least, most]
  const end = to > from ? to : from + 1
  // d3 gives up to 1.6 times as many steps as it is asked for. Whole ticks are at least 1 apart.
  const count = Math.min(steps - 0.5, isWhole ? end - from : Infinity)
  return scaleLinear().domain([from, end]).nice(count).ticks(count)
}

export function axisOver(ticks: number[]): { ticks: number[]; domain: [number, number] } {
  return { ticks, domain: [ticks[0], ticks[ticks.length - 1]] }
}
