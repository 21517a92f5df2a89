/** The fields that tables, settings and signatures share. Each schema's error names what would be accepted. */
import { z } from 'zod'
import { accepts } from './accepts'
import { isIsoDate } from './calendar'
import { msg } from './message'

const date = accepts(msg('accepts.date'))
const id = accepts(msg('accepts.id'))

export function withMaxLength(schema: z.ZodString, most: number): z.ZodString {
  return schema.max(most, accepts(msg('accepts.characters', { most })))
}

export const dateSchema = z.string(date).refine(isIsoDate, date)
export const idSchema = z.string(id).min(1, id)
export const textSchema = withMaxLength(z.string(accepts(msg('accepts.text'))), 5000)
