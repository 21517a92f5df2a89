/** Something to tell the planner, as a code and its values. Only `src/text` puts it into words. */

/** `MessageValues` is generated from the catalogue, so a wrong code or a missing value fails to compile. */
export type Code = keyof MessageValues

export interface Message<Name extends Code = Code> {
  readonly code: Name
  readonly values: { readonly [name: string]: Value }
}

/** An array is a list, "A, B and C". A user's own text is a string, and is never read as a pattern. */
export type Value = string | number | boolean | null | undefined | Message | readonly Value[]

export type ValuesOf<Name extends Code> = MessageValues[Name] extends undefined ? [] : [values: MessageValues[Name]]

export function msg<Name extends Code>(code: Name, ...[values]: ValuesOf<Name>): Message<Name> {
  return { code, values: (values ?? {}) as Message['values'] }
}

export function isMessage(value: unknown): value is Message {
  const { code, values } = (value ?? {}) as Partial<Message>
  return typeof code === 'string' && typeof values === 'object' && values !== null
}

export function hasCode<Name extends Code>(
  message: Message | null | undefined,
  code: Name,
): message is Message<Name> & { readonly values: MessageValues[Name] } {
  return isMessage(message) && message.code === code
}

/** Equal messages have equal keys. */
export function keyOf(message: Message): string {
  return JSON.stringify(message)
}

export function withoutRepeats(messages: readonly Message[]): Message[] {
  return [...new Map(messages.map((message) => [keyOf(message), message])).values()]
}

/** Words that are not ours to translate: a user's, the system's, or a sentence that an earlier release stored. */
export function verbatim(text: string): Message {
  return msg('text', { text })
}

/** The parts that a list leaves out, so that `isLate && msg(…)` can be one of them. */
type Part = Value | false

function present(parts: readonly Part[]): Value[] {
  return parts.filter((part) => part !== false && part !== undefined && part !== null && part !== '')
}

/** Whole sentences, one after another. */
export function sentences(...parts: readonly Part[]): Message {
  return msg('list.sentences', { items: present(parts) })
}

/** "A, B, C", or with another `style` "A, B or C", "A; B; C", or one to a line. */
export function listOf(parts: readonly Part[], style: 'commas' | 'or' | 'semicolons' | 'lines' = 'commas'): Message {
  return msg(`list.${style}`, { items: present(parts) })
}

/** "A, B and C", or "A, B, C and 4 more". */
export function someOf(items: readonly Value[], most = 5): Message {
  if (items.length <= most) return msg('list.and', { items })
  return msg('list.more', { shown: listOf(items.slice(0, most)), more: items.length - most })
}

/** "12,480 USD". A currency is the planner's own word, not an ISO code. */
export function money(amount: number, currency: string): Message {
  return msg('unit.money', { amount, currency })
}
