/**
 * A flat object with typed arrays, as bytes: the length of a JSON header, the header, then the arrays, little-endian.
 * V8's own serialiser will not do, since an older runtime cannot read what a newer one wrote.
 */
const ARRAY_TYPES = { Uint8Array, Uint16Array, Uint32Array, Int32Array, Float32Array, Float64Array }

interface Header {
  readonly plain: object
  readonly arrays: readonly (readonly [name: string, type: keyof typeof ARRAY_TYPES, length: number])[]
}

const LENGTH_BYTES = 4

export function pack(value: object): Buffer {
  const entries = Object.entries(value)
  const arrays = entries.filter(([, field]) => ArrayBuffer.isView(field)) as [string, Float64Array][]
  const header = Buffer.from(
    JSON.stringify({
      plain: Object.fromEntries(entries.filter(([, field]) => !ArrayBuffer.isView(field))),
      arrays: arrays.map(([name, array]) => [name, array[Symbol.toStringTag], array.length]),
    } satisfies Header),
  )
  const length = Buffer.alloc(LENGTH_BYTES)
  length.writeUInt32LE(header.length)
  const bodies = arrays.map(([, array]) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength))
  return Buffer.concat([length, header, ...bodies])
}

export function unpack<Value>(bytes: Buffer): Value {
  let offset = LENGTH_BYTES + bytes.readUInt32LE()
  const { plain, arrays } = JSON.parse(bytes.toString('utf8', LENGTH_BYTES, offset)) as Header
  const fields = arrays.map(([name, type, length]) => {
    const array = new ARRAY_TYPES[type](length)
    new Uint8Array(array.buffer).set(bytes.subarray(offset, (offset += array.byteLength)))
    return [name, array]
  })
  return { ...plain, ...Object.fromEntries(fields) } as Value
}
