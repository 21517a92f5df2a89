/** What a schema would accept, as a message. zod carries only text, so the message travels through it as JSON. */
import type { z } from 'zod'
import { verbatim, type Message } from './message'

/** `z.number(accepts(msg('accepts.number-from', { least, most })))` */
export function accepts(what: Message): { error: string } {
  return { error: JSON.stringify(what) }
}

/** What `accepts` was given, unless zod raised the issue by itself. */
export function acceptedIn({ message }: z.core.$ZodIssue): Message | undefined {
  return message.startsWith('{"code":') ? JSON.parse(message) : undefined
}

/** The same, or else zod's own words. */
export function expectationIn(issue: z.core.$ZodIssue): Message {
  return acceptedIn(issue) ?? verbatim(issue.message)
}
