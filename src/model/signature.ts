/** Who decided something, when and why, for whoever plans next. */
import { z } from 'zod'
import { localToday } from './calendar'
import { dateSchema } from './date-schema'
import { formatDate } from '../text/format'

const text = z.string({ error: 'text' }).max(5000, 'at most 5,000 characters')

/** The names are those of a case's columns. A file may leave any of them blank. */
export const signatureSchema = z.object({ by: text.optional(), date: dateSchema.optional(), note: text.optional() })

export type Signature = z.infer<typeof signatureSchema>

/** Dated today, with blanks left out. */
export function signedToday(by: string | undefined, note?: string): Signature {
  return { by: by?.trim() || undefined, date: localToday(), note: note?.trim() || undefined }
}

/** "Ana, 4 Jan 2027: “Street dug up”", or as much of that as is known, which may be nothing. */
export function describeSignature({ by, date, note }: Signature): string {
  const who = [by, date && formatDate(date)].filter(Boolean).join(', ')
  return [who, note && `“${note}”`].filter(Boolean).join(': ')
}
