/** About `count` round values that reach from `least` to `most`: the ticks of an axis, and so its ends. */
export function roundTicks(least: number, most: number, count = 4): number[] {
  const rough = Math.max(1, (most - least) / count)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * [1, 2, 2.5, 5, 10].find((times) => times * power >= rough && Number.isInteger(times * power))!
  const first = Math.floor(least / step)
  const last = Math.max(first + 1, Math.ceil(most / step))
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step)
}

export function axisOver(ticks: number[]): { ticks: number[]; domain: [number, number] } {
  return { ticks, domain: [ticks[0], ticks[ticks.length - 1]] }
}
