import { z } from 'zod'
import { kinds } from '../model/settings'
import { signatureSchema } from '../model/signature'

const signed = signatureSchema.extend({ week: kinds.date })
const arranged = z.object({ date: kinds.date, crew: kinds.wholeFrom(1, 100_000), hubs: z.array(z.string()) })

/** An entry of `trip_edits`, in `plan.json` and in a case's handover. */
export const tripEditSchema = z.discriminatedUnion('kind', [
  signed.extend({ kind: z.literal('stop'), site: z.string(), modules: z.int(), was: z.int() }),
  signed.extend({ kind: z.literal('trip'), trip: arranged, was: arranged }),
])
