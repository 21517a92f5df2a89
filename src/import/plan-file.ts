/** Reads back a `plan.json` of this version or an earlier one, and turns its sentences into messages again. */
import { stat } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { msg, type Message } from '../model/message'
import { fromChange, fromSentence, upgradePlan } from '../model/old-sentences'
import type { Plan } from '../model/plan'
import type { RecordedInput } from '../model/recorded-input'
import { derivedSettingsSchema, kinds } from '../model/settings'
import { signatureSchema } from '../model/signature'
import { networkTablesSchema } from '../model/tables'
import { shiftsSchema } from '../model/shifts'
import { readJson } from './cases/json-files'
import { tripEditSchema } from './trip-edit-schema'
import { explainFileError } from '../model/file-errors'
import { InputError } from '../model/problems'

const MAX_BYTES = 400 * 2 ** 20

const [number, text] = [z.number(), z.string()]
const texts = z.array(text)
const bySite = <Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> => z.record(text, value)
const move = z.object({ from: text, to: text, modules: number })
const mean = z.object({ mean: number })
const cost = z.object({ holding: number, relocation: number, pooling: number, consignment: number, total: number })
const trip = z.object({
  date: kinds.date,
  crew: kinds.wholeFrom(1, 100_000),
  km: number,
  cost: number,
  stops: z.array(z.object({ site: text, arrives: text, loads: z.int() })).min(2),
})
const digest = z.object({ rows: number, digest: text })

/** Only what comparing and explaining read, so that fields may be added. */
const planSchema = z.object({
  format: z.literal(1),
  currency: text,
  scenarios: number,
  overflow_risk: number,
  starting_modules: bySite(number),
  savings: z.object({}),
  warnings: texts,
  assumed: texts.optional(),
  edit_warnings: texts.optional(),
  validation: z
    .object({
      cost: mean,
      overflow_risk: mean,
      advice: texts.optional(),
      weeks: z.array(z.object({ week: kinds.date, cost, overflow_risk: number })).optional(),
    })
    .optional(),
  edits: z.array(move.extend({ was: number, ...signatureSchema.shape })).optional(),
  trip_edits: z.array(tripEditSchema).optional(),
  weeks: z
    .array(
      z.object({
        week: kinds.date,
        modules: bySite(kinds.modules),
        moves: z.array(move.extend({ cost: number, reason: text.optional() })),
        trips: z.array(trip).optional(),
        diversions: z.array(z.object({ from: text, to: text, m3: number })),
        cost,
        window: z.object({ weeks: kinds.wholeFrom(1, 1000), gap: number, stop: text }),
        overflow_risk: number,
        hubs: bySite(z.object({ overflow_risk: number, peak_m3: number, peak_95_m3: number })),
      }),
    )
    .min(1),
  input: networkTablesSchema
    .extend({
      settings: z.object({ demand_shifts: shiftsSchema.optional(), derived: derivedSettingsSchema.optional() }),
      options: z.object({}),
      demand: z.array(z.object({ id: text, description: text })),
      roster: digest,
      distances: digest,
      what_if: z.object({ name: text, changes: texts }).optional(),
    })
    .optional(),
})

type PlanFile = z.infer<typeof planSchema>

/** `path` is the file, or the folder that holds it. */
export async function readPlanFile(path: string): Promise<{ plan: Plan; input?: RecordedInput }> {
  const found = await stat(path).catch((error: unknown) => {
    throw explainFileError(error, 'read', path)
  })
  const file = found.isDirectory() ? join(path, 'plan.json') : path
  const json = await readJson(file, MAX_BYTES)
  const issue = planSchema.safeParse(json).error?.issues[0]
  if (issue)
    throw refusal(file, msg('plan-file.not-a-plan', { field: issue.path.join('.'), isField: issue.path.length > 0 }))
  // The schema's own output would lack the fields that it does not check.
  const { input, ...plan } = json as PlanFile
  return { plan: upgradePlan(plan) as Plan, input: input && (upgradeInput(input, plan.currency) as RecordedInput) }
}

function upgradeInput({ demand, what_if, ...input }: NonNullable<PlanFile['input']>, currency: string): object {
  return {
    ...input,
    demand: demand.map((source) => ({ ...source, description: fromSentence(source.description) })),
    what_if: what_if && { ...what_if, changes: what_if.changes.map((change) => fromChange(change, currency)) },
  }
}

/** For work that prices a plan against its case, which a what-if's plan is not a plan of. */
export async function readRealPlanFile(path: string): ReturnType<typeof readPlanFile> {
  const file = await readPlanFile(path)
  const name = file.input?.what_if?.name
  if (name === undefined) return file
  throw refusal(path, msg('plan-file.what-if', { name }))
}

function refusal(file: string, message: Message): InputError {
  return new InputError([{ severity: 'error', file, message }])
}
