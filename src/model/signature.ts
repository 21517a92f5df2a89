/** Who decided something, when and why, for whoever plans next. */
import { z } from 'zod'
import { localToday } from './calendar'
import { dateSchema, textSchema as text } from './field-schemas'
import { msg, verbatim, type Message } from './message'

/** The names are those of a case's columns. A file may leave any of them blank. */
export const signatureSchema = z.object({ by: text.optional(), date: dateSchema.optional(), note: text.optional() })

export type Signature = z.infer<typeof signatureSchema>

/** Dated today, with blanks left out. */
export function signedToday(by: string | undefined, note?: string): Signature {
  return { by: by?.trim() || undefined, date: localToday(), note: note?.trim() || undefined }
}

/** "Ana, 4 Jan 2027: “Street dug up”", or as much of that as is known, which may be nothing. */
export function describeSignature({ by, date, note }: Signature): Message | undefined {
  const when = date && (by ? msg('signature.by-on', { by, date }) : msg('signature.on', { date }))
  const who = when || (by ? verbatim(by) : undefined)
  if (!note) return who
  return who ? msg('signature.with-note', { who, note }) : msg('signature.note', { note })
}

/** `what`, with the signature after it in brackets if there is one. */
export function withSignature(what: Message, signed: Signature): Message {
  const signature = describeSignature(signed)
  return signature ? msg('signature.after', { what, signature }) : what
}
