const [COMMA, QUOTE, LF] = [44, 34, 10]

/** Finds a CSV field among known ones by its bytes, so that no string need be made of it. */
export class ByteDictionary {
  /** Where the last field that was looked up ends: at its comma or line feed. */
  end = 0
  private readonly fields: Buffer[]
  /** Open addressing. Each slot holds a field's number, or -1. */
  private readonly slots: Int32Array

  constructor(fields: readonly string[]) {
    this.fields = fields.map((field) => Buffer.from(`${field},`))
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * fields.length + 1))).fill(-1)
    this.fields.forEach((field, number) => {
      let slot = this.hash(field, 0)
      while (this.slots[slot] >= 0) slot = (slot + 1) % this.slots.length
      this.slots[slot] = number
    })
  }

  /** The number of the field that starts at `start` and ends with a comma, or -1. `likely` is tried first. */
  find(bytes: Buffer, start: number, likely: number): number {
    if (likely < this.fields.length && this.matches(bytes, start, likely)) return likely
    for (let slot = this.hash(bytes, start); this.slots[slot] >= 0; slot = (slot + 1) % this.slots.length) {
      if (this.matches(bytes, start, this.slots[slot])) return this.slots[slot]
    }
    return -1
  }

  private matches(bytes: Buffer, start: number, number: number): boolean {
    const field = this.fields[number]
    for (let at = 0; at < field.length; at++) if (bytes[start + at] !== field[at]) return false
    this.end = start + field.length - 1
    return true
  }

  /** FNV-1a. */
  private hash(bytes: Buffer, start: number): number {
    let hash = 0x811c9dc5 | 0
    for (let at = start, end = fieldEnd(bytes, start); at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
    return (hash ^ (hash >>> 15)) & (this.slots.length - 1)
  }
}

/** Where the field that starts at `start` ends. */
export function fieldEnd(bytes: Buffer, start: number): number {
  let at = start
  for (let isQuoted = false; at < bytes.length && bytes[at] !== LF && (isQuoted || bytes[at] !== COMMA); at++) {
    if (bytes[at] === QUOTE) isQuoted = !isQuoted
  }
  return at
}
