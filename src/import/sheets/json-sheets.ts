/** Lists of objects in JSON, wherever they stand in it; also GeoJSON, Esri's JSON, and an object on each line. */
import { Tokenizer, TokenParser, TokenType } from '@streamparser/json'
import { LIMITS, megabytes, refusal } from '../../model/limits'
import { msg } from '../../model/message'
import { InputError } from '../../model/problems'
import type { SheetValue } from '../../model/sheet-text'
import { sheetsOfRecords, type Fields } from './records'
import type { Sheet } from './sheet'

type JsonObject = Record<string, unknown>

const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
/** What stands around a record's fields, and is no part of their names. */
const WRAPPERS = ['properties', 'attributes', 'fields', 'tags', '_source']
const MAX_DEPTH = 32

/** Keeps as text the long ids that a number cannot hold. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(digits: string): number {
    return /^\d{16,}$/.test(digits) ? (digits as unknown as number) : Number(digits)
  }
}

/** `texts` gives the file's text from its start, and `opening` is the first of it. */
export async function openJson(file: string, opening: string, texts: () => AsyncIterable<string>): Promise<Sheet[]> {
  const hasOneALine = /^\{[^\n]*\}\s*\n\s*\{/.test(opening)
  let crs: string | undefined
  const sheets = await sheetsOfRecords(file, async (visit) => {
    const [tokenizer, parser] = [new ExactTokenizer(), new TokenParser({ separator: '' })]
    let [isWanted, held, depth, hasLists] = [true, 0, 0, false]
    let firstRow: readonly unknown[] | undefined
    tokenizer.onToken = (read) => {
      const { token } = read
      if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++
      else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--
      if (depth > MAX_DEPTH) throw refusal(file, msg('container.too-deep', { limit: MAX_DEPTH }))
      parser.write(read)
    }
    parser.onValue = ({ value, key, parent, stack }) => {
      if (typeof value !== 'object' || value === null || stack.some((outer) => Array.isArray(outer.value))) return
      if (key === 'crs' || key === 'spatialReference') crs ??= systemIn(value)
      const isListed = Array.isArray(parent) && !hasOneALine && (isObject(value) || stack.length === 1)
      if (!isListed && (stack.length > 0 || hasLists || !isObject(value))) return
      held = 0
      hasLists ||= isListed
      // Only the record in hand is kept in memory.
      if (isListed) (parent as unknown[]).pop()
      if (Array.isArray(value) && !firstRow) return void (firstRow = value)
      const record = Array.isArray(value) ? Object.fromEntries(firstRow!.map((name, at) => [name, value[at]])) : value
      isWanted &&= visit(stack.flatMap((outer) => outer.key ?? []).join('.'), fieldsOf(record))
    }
    try {
      for await (const text of texts()) {
        if ((held += text.length) > LIMITS.jsonBytes) {
          throw refusal(file, msg('container.record-too-long', { limit: megabytes(LIMITS.jsonBytes) }))
        }
        tokenizer.write(text)
        if (!isWanted) return
      }
      tokenizer.end()
      parser.end()
    } catch (error) {
      throw error instanceof InputError ? error : refusal(file, msg('container.bad-syntax', { kind: 'JSON' }))
    }
  })
  return sheets.map((sheet) => ({ ...sheet, crs }))
}

/** The EPSG code that GeoJSON or Esri's JSON names, unless that is WGS 84. */
function systemIn(value: object): string | undefined {
  const code = /(?:EPSG:+|"(?:latestWkid|wkid|code)":)(\d+)/i.exec(JSON.stringify(value))?.[1]
  return code === undefined || code === '4326' ? undefined : `EPSG:${code}`
}

/** An inner object's fields are named by their path: "location latitude". */
function fieldsOf(record: JsonObject): Fields {
  const fields = new Map<string, SheetValue>()
  const add = (path: readonly string[], value: unknown): void => {
    if (isObject(value) && !isGeometry(value)) {
      for (const [key, inner] of Object.entries(value)) add([...path, key], inner)
      return
    }
    const short = (path.length > 1 && WRAPPERS.includes(path[0]) ? path.slice(1) : path).join(' ')
    const plain = typeof value === 'number' || typeof value === 'string'
    fields.set(
      fields.has(short) ? path.join(' ') : short,
      plain ? value : value === null || value === undefined ? '' : JSON.stringify(value),
    )
  }
  if (record.type !== 'Feature') {
    add([], record)
    return fields
  }
  const { type = '', coordinates } = isObject(record.geometry) ? record.geometry : {}
  const points = type === 'Point' ? [coordinates] : type === 'MultiPoint' ? coordinates : []
  const [lon, lat] = Array.isArray(points) && points.length === 1 && Array.isArray(points[0]) ? points[0] : [type, type]
  add([], { lat, lon })
  add(['properties'], record.properties ?? {})
  // Mostly no more than the row's number, so any id among the properties goes before it.
  if (typeof record.id === 'string' && !fields.has('id')) add(['feature id'], record.id)
  return fields
}

function isGeometry({ type, coordinates }: JsonObject): boolean {
  return type === 'Point' && Array.isArray(coordinates)
}
