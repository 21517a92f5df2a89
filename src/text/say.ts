/** Puts messages into words. */
import { IntlMessageFormat, type Formatters } from 'intl-messageformat'
import { isMessage, msg, type Code, type Message, type Value, type ValuesOf } from '../model/message'
import { CATALOGUE } from './catalogue'
import { capitalise, DATE_STYLES, formatList, LOCALE, NUMBER_STYLES, numberFormat } from './format'

/**
 * Who reads the words. A `screen` calls settings and fields by their labels, and names a date's month. A `file`, and
 * the command line, give them as they are typed in a case. A pattern can choose with `{edge, select, screen {…} other {…}}`.
 */
export type Edge = 'screen' | 'file'

/** `Data` with a sentence in place of each message. */
export type Worded<Data> = Data extends Message
  ? string
  : Data extends object
    ? { readonly [Key in keyof Data]: Worded<Data[Key]> }
    : Data

const JOINS: Partial<Record<Code, (items: string[]) => string>> = {
  'list.or': (items) => formatList(items, 'or'),
  'list.commas': (items) => items.join(', '),
  'list.semicolons': (items) => items.join('; '),
  'list.sentences': (items) => items.join(' '),
  'list.lines': (items) => items.join('\n'),
}

/** The library takes `Intl` options for a named style. Ours depend on the value, so they are handed over as formatters. */
function asFormats(styles: Record<string, (value: never) => string>): Record<string, never> {
  return Object.fromEntries(Object.entries(styles).map(([name, format]) => [name, { format } as never]))
}

const FORMATS = { number: asFormats(NUMBER_STYLES), date: asFormats(DATE_STYLES) }
const PLURALS = { cardinal: new Intl.PluralRules(LOCALE), ordinal: new Intl.PluralRules(LOCALE, { type: 'ordinal' }) }

function compilerFor(formatDate: (date: string) => string): (code: Code) => IntlMessageFormat {
  const formatters = {
    getNumberFormat: (_: unknown, style: object = {}) => ('format' in style ? style : numberFormat(style)),
    getDateTimeFormat: (_: unknown, style: object = { format: formatDate }) => style,
    getPluralRules: (_: unknown, { type }: { type: keyof typeof PLURALS }) => PLURALS[type],
  } as Formatters
  const compiled = new Map<Code, IntlMessageFormat>()
  return (code) => {
    if (!compiled.has(code)) compiled.set(code, new IntlMessageFormat(CATALOGUE[code], LOCALE, FORMATS, { formatters }))
    return compiled.get(code)!
  }
}

const COMPILERS = { screen: compilerFor(DATE_STYLES.medium), file: compilerFor(String) }

const TAGS = {
  screen: { setting: labelled('setting', 'field'), field: labelled('field', 'setting') },
  file: { setting: (name: string[]) => name.join(''), field: (name: string[]) => `"${name.join('')}"` },
}

/** The first label that the name has. A name with none is made readable. */
function labelled(...kinds: ('setting' | 'field')[]): (parts: string[]) => string {
  return (parts) => {
    const name = parts.join('')
    const label = kinds.map((kind) => CATALOGUE[`${kind}.${name}.label` as Code]).find(Boolean)
    return `“${label ?? capitalise(name.replace(/_|(?=[A-Z])/g, ' ').toLowerCase())}”`
  }
}

/** The words in pieces, with `elements` in place of the values and tags of those names. */
export function sayInParts<Element>(
  { code, values }: Message,
  edge: Edge,
  elements: Record<string, Element | ((parts: (Element | string)[]) => Element)> = {},
): (Element | string)[] {
  const join = JOINS[code] ?? formatList
  const word = (value: Value): Value =>
    Array.isArray(value) ? join(value.map((item) => `${word(item)}`)) : isMessage(value) ? say(value, edge) : value
  const given = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, word(value)]))
  if (!Object.hasOwn(CATALOGUE, code)) return [`${code}: ${Object.values(given).join(', ')}`]
  const all = { edge, capital: (parts: string[]) => capitalise(parts.join('')), ...TAGS[edge], ...given, ...elements }
  // JSON drops a value that is undefined, and the pattern must not miss it.
  const parts = COMPILERS[edge](code).format(new Proxy(all, { has: () => true }) as never)
  return [parts].flat() as (Element | string)[]
}

export function say(message: Message, edge: Edge = 'file'): string {
  return sayInParts(message, edge).join('')
}

/** For words that are needed at once, in a file or a terminal. */
export function t<Name extends Code>(code: Name, ...values: ValuesOf<Name>): string {
  return say(msg(code, ...values))
}

/** A copy of plain data, with every message in it put into words. */
export function worded<Data>(data: Data, edge: Edge = 'file'): Worded<Data> {
  const word = (value: unknown): unknown => {
    if (isMessage(value)) return say(value, edge)
    if (Array.isArray(value)) return value.map(word)
    if (value === null || typeof value !== 'object' || Object.getPrototypeOf(value) !== Object.prototype) return value
    return Object.fromEntries(Object.entries(value).map(([key, one]) => [key, word(one)]))
  }
  return word(data) as Worded<Data>
}
