/** Reads what an exported case carries beside its tables: `handover.json`, or the same packed into a sheet. */
import { gunzipSync } from 'node:zlib'
import { z } from 'zod'
import { weekOf } from '../../model/calendar'
import { HANDOVER_FILE, PIECE_MARK, type Handover } from '../../model/handover'
import { mappingSchema, TABLE_NAMES } from '../../model/import-mapping'
import { LIMITS, refusal } from '../../model/limits'
import { isMessage, msg, type Message } from '../../model/message'
import { METHODS } from '../../model/plan'
import { InputError } from '../../model/problems'
import { kinds } from '../../model/settings'
import { tripEditSchema } from '../trip-edit-schema'
import { signatureSchema } from '../../model/signature'
import type { Sheet } from '../sheets/sheet'
import { readJson } from './json-files'

const MAX_BYTES = 10 * LIMITS.jsonBytes

const { modules, numberFrom, wholeFrom } = kinds
const [number, text] = [z.number(), z.string()]
const week = kinds.date.refine((date) => weekOf(date) === date, { when: ({ issues }) => issues.length === 0 })
const stock = z.custom<Record<string, number>>((given) => z.record(text, modules).safeParse(given).success)
const move = z.object({ from: text, to: text, modules })
const breachWarning = z.custom<Message>((given) => isMessage(given) && isMessage(given.values?.breach))

const tripSchema = z.looseObject({
  crew: wholeFrom(1, 1e6),
  date: kinds.date,
  km: number,
  minutes: number,
  cost: number,
  stops: z.array(z.looseObject({ site: text, arrives: text, loads: z.int() })),
})
const waitingSchema = z.object({
  hubs: z.array(z.object({ site: text, modules: z.int() })),
  crew_days: number,
  cost: number,
  week_cost: number,
})

const planSchema = z.object({
  name: text.trim().min(1),
  is_current: z.boolean(),
  edited: signatureSchema
    .extend({ edits: wholeFrom(1, 1e6), isReplanned: z.boolean(), hasTripEdits: z.literal(true).optional() })
    .optional(),
  starting_modules: stock,
  weeks: z
    .array(
      z.object({
        week,
        modules: stock,
        moves: move.array(),
        trips: tripSchema.array().optional(),
        waiting: waitingSchema.optional(),
        ahead: stock.array().optional(),
        outlook: z
          .object({
            to: week,
            tail_weeks: number,
            cost: number.optional(),
            stages: z.object({ from: week, to: week, week, weight: number, modules: stock }).array(),
          })
          .optional(),
        window: z.object({
          weeks: wholeFrom(1, 53),
          cost: number,
          bound: number,
          gap: number,
          stop: z.enum(['gap-reached', 'time-limit', 'interrupted', 'kept', 'edited']),
          relocation: number.optional(),
          relaxed_cost: number.optional(),
        }),
        no_moves_cost: number,
        total_cost: number,
        peak_m3: number,
      }),
    )
    .min(1),
  edits: z.array(move.extend({ week, was: modules, ...signatureSchema.shape })).optional(),
  trip_edits: tripEditSchema.array().optional(),
  edit_warnings: breachWarning.array().optional(),
})

const handoverSchema = z.object({
  format: z.literal(1),
  first_week: week.optional(),
  options: z
    .object({
      weeks: wholeFrom(1, 52),
      lookahead: wholeFrom(0, 12),
      gap: numberFrom(0, 0.5),
      timeLimitSeconds: numberFrom(0.1, 86_400).optional(),
      method: z.enum(METHODS),
      seed: wholeFrom(0, 2 ** 32 - 1),
      mostMoved: wholeFrom(0, 1_000_000).optional(),
    })
    .optional(),
  plan: planSchema.optional(),
  digest: text.optional(),
  modules_in_repair: modules.optional(),
  remembered_columns: z
    .array(z.object({ table: z.enum(TABLE_NAMES), headings: text.array(), mapping: mappingSchema }))
    .optional(),
  base_map: z.object({ name: text, geojson: z.unknown() }).optional(),
}) satisfies z.ZodType<Handover>

export async function readHandoverFile(path: string): Promise<Handover> {
  const parsed = handoverSchema.safeParse(await readJson(path, MAX_BYTES))
  if (parsed.success) return parsed.data
  const field = parsed.error.issues[0].path.join('.') || undefined
  throw refusal(HANDOVER_FILE, msg('handover.damaged-file', { field }))
}

export async function readHandoverSheet(sheet: Sheet): Promise<Handover> {
  const pieces: string[] = []
  await sheet.scan(([first]) => {
    if (typeof first === 'string' && first.startsWith(PIECE_MARK)) pieces.push(first.slice(PIECE_MARK.length))
  })
  try {
    const json = gunzipSync(Buffer.from(pieces.join(''), 'base64'), { maxOutputLength: MAX_BYTES })
    return handoverSchema.parse(JSON.parse(json.toString()))
  } catch {
    const message = msg('handover.damaged-sheet')
    throw new InputError([{ severity: 'error', file: sheet.file, sheet: sheet.name, message }])
  }
}
