/** A byte for each hub in each slot, from which the few hubs that overflow are found four at a time. */

/** Needs are capped here, which leaves each byte's top bit free. */
export const MAX_NEED = 127
const TOP_BITS = 0x80808080 | 0

/** In shared memory. */
export interface SlotIndex {
  /** By slot and hub, in rows of whole words: at least the number of modules that the hub's volume needs. */
  readonly needs: Uint8Array
  /** By slot: the volume that riders have time to carry. */
  readonly riderM3: Float64Array
}

export function rowBytes(hubCount: number): number {
  return 4 * Math.ceil(hubCount / 4)
}

export function emptySlotIndex(slots: number, hubCount: number): SlotIndex {
  return {
    needs: new Uint8Array(new SharedArrayBuffer(slots * rowBytes(hubCount))),
    riderM3: new Float64Array(new SharedArrayBuffer(8 * slots)),
  }
}

/** Finds the hubs that may overflow a stock. */
export class OverflowFinder {
  /** The answer of the last `find`. */
  readonly hubs: Int32Array
  private readonly needs: Int32Array
  /** Added to a need, a hub's byte of these sets the top bit if the need is above its stock. */
  private readonly margins: Int32Array

  constructor({ needs }: SlotIndex, stock: Float64Array) {
    const margins = new Uint8Array(rowBytes(stock.length))
    stock.forEach((modules, hub) => (margins[hub] = Math.max(1, MAX_NEED - Math.floor(modules))))
    this.margins = new Int32Array(margins.buffer)
    this.needs = new Int32Array(needs.buffer)
    this.hubs = new Int32Array(stock.length)
  }

  /** Counts them. Bytes are taken to be little-endian, as on every platform that Electron runs on. */
  find(slot: number): number {
    const { needs, margins, hubs } = this
    const first = slot * margins.length
    let count = 0
    for (let word = 0; word < margins.length; word++) {
      for (let bits = (needs[first + word] + margins[word]) & TOP_BITS; bits !== 0; bits &= bits - 1) {
        hubs[count++] = 4 * word + ((31 - Math.clz32(bits & -bits)) >> 3)
      }
    }
    return count
  }
}
