/** Scrambles 32 bits, so that near keys give unrelated streams. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x7feb352d)
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b)
  return bits ^ (bits >>> 16)
}

/**
 * A stream of random numbers (sfc32) named by whole-number keys, such as a seed, a week and a scenario. Giving each
 * piece of work its own stream keeps it the same whatever else is drawn. It is our own because a forecast draws tens of
 * millions of numbers from thousands of streams.
 */
export class Random {
  private readonly state = new Int32Array(4)
  private spareNormal = NaN

  constructor(...keys: number[]) {
    for (let word = 0; word < 4; word++) {
      let bits = Math.imul(word + 1, 0x9e3779b9)
      for (const key of keys) bits = scramble(scramble(bits ^ key) + Math.floor(key / 2 ** 32) + 1)
      this.state[word] = bits
    }
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const { state } = this
    const bits = (state[0] + state[1] + state[3]++) | 0
    state[0] = state[1] ^ (state[1] >>> 9)
    state[1] = state[2] + (state[2] << 3)
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + bits
    return ((bits >>> 0) + 0.5) / 2 ** 32
  }

  between(least: number, most: number): number {
    return least + (most - least) * this.uniform()
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count)
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal
    this.spareNormal = NaN
    if (!Number.isNaN(spare)) return spare
    for (;;) {
      const x = 2 * this.uniform() - 1
      const y = 2 * this.uniform() - 1
      const square = x * x + y * y
      if (square >= 1) continue
      const scale = Math.sqrt((-2 * Math.log(square)) / square)
      this.spareNormal = y * scale
      return x * scale
    }
  }
}
