import { z } from 'zod'
import { accepts } from '../model/accepts'
import { weekOf } from '../model/calendar'
import { msg } from '../model/message'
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

const A_SITE = accepts(msg('request.accepts.site'))
const A_NAME = accepts(msg('request.accepts.name'))
const atMost = (most: number): [number, { error: string }] => [
  most,
  accepts(msg('request.accepts.characters', { most })),
]

/** Networks, imports and runs are numbered within their workspace, and a number is never used again. */
export const id = z.number().int().positive()
export const handle = z.uuid()
export const siteId = z.string(A_SITE).min(1, A_SITE).max(500)
export const week = kinds.date.refine((date) => weekOf(date) === date, accepts(msg('request.accepts.monday')))
export const name = z
  .string(A_NAME)
  .trim()
  .min(1, A_NAME)
  .max(...atMost(200))
export const note = z
  .string()
  .trim()
  .max(...atMost(2000))
  .optional()
