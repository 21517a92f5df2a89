import { createHash } from 'node:crypto'

/** A short name for plain data, typed arrays included. The order of an object's keys makes no difference. */
export function digestOf(data: unknown): string {
  const text = JSON.stringify(data, (_key, value: unknown) => {
    if (ArrayBuffer.isView(value)) return hash(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
  })
  return hash(text)
}

function hash(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32)
}
