import { z } from 'zod'
import { weekOf } from '../model/calendar'
import { kinds } from '../model/settings'

/** A request's schema, and the type of its answer. Both are JSON values: no typed arrays, NaN or Infinity. */
export interface Call<Schema extends z.ZodType = z.ZodType, Answer = unknown> {
  readonly request: Schema
  /** Only a type: there is no such value. */
  readonly answer?: Answer
}

/** `takes({ runId: id }).gives<Run>()` */
export function takes<Shape extends z.ZodRawShape>(
  shape: Shape,
): { gives<Answer = null>(): Call<z.ZodObject<Shape, z.core.$strict>, Answer> } {
  return { gives: () => ({ request: z.strictObject(shape) }) }
}

/** A moment in UTC, such as `2027-01-01T15:04:05.000Z`. */
export type Timestamp = string

/** Names something that the app keeps for a while: an upload, a preview or a download. It is never a path. */
export type Handle = string

/** Networks, imports and runs are numbered within their workspace, and a number is never used again. */
export const id = z.number().int().positive()
export const handle = z.uuid()
export const siteId = z.string({ error: 'a hub or depot' }).min(1, 'a hub or depot').max(500)
export const week = kinds.date.refine((date) => weekOf(date) === date, { error: 'a Monday, such as 2027-01-04' })
export const name = z.string({ error: 'a name' }).trim().min(1, 'a name').max(200, 'at most 200 characters')
export const note = z.string().trim().max(2000, 'at most 2,000 characters').optional()
