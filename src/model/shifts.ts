/**
 * The setting `demand_shifts`: changes that are made to the scenarios after they are drawn or read, so that a plan with
 * them meets the same random draws as one without. What-ifs write them.
 */
import { z } from 'zod'
import { dateSchema } from './date-schema'
import { formatChange, formatShare } from '../text/format'
import { listSome } from './problems'
import { signatureSchema } from './signature'

const id = z.string({ error: 'a name or id' }).min(1, 'a name or id')
const factor = z.number({ error: 'a number from 0 to 1,000' }).min(0, 'a number from 0').max(1000, 'at most 1,000')
const signed = signatureSchema.shape

const scaleSchema = z.strictObject({
  kind: z.literal('scale'),
  factor,
  from: dateSchema,
  to: dateSchema.optional(),
  hub_id: id.optional(),
  cell: id.optional(),
  ...signed,
})

/**
 * These follow the hub's own dates. While it is open, it has a `copy` of each share of the others' parcels, or may
 * `take` them. Once it has closed, it will `hand_over` its parcels in these proportions.
 */
const sharingSchema = z
  .strictObject({
    kind: z.enum(['copy', 'take', 'hand_over']),
    hub_id: id,
    shares: z.array(z.strictObject({ hub_id: id, share: factor })).min(1, 'at least one hub'),
    ...signed,
  })
  .refine(({ kind, shares }) => kind !== 'take' || shares.every(({ share }) => share <= 1), 'shares of at most 1')

export const shiftsSchema = z.array(
  z.discriminatedUnion('kind', [scaleSchema, sharingSchema], { error: 'a kind of scale, copy, take or hand_over' }),
  { error: 'a list of shifts' },
)

export type Scaling = z.infer<typeof scaleSchema>
export type Sharing = z.infer<typeof sharingSchema>
export type Shift = Scaling | Sharing

/** "+20%" for 1.2. */
export function formatFactor(by: number): string {
  const percent = Number((100 * (by - 1)).toFixed(2))
  return `${formatChange(percent, `${percent}`.split('.')[1]?.length ?? 0)}%`
}

export function describeShift(shift: Shift, nameOf: (hubId: string) => string): string {
  if (shift.kind === 'scale') {
    const { hub_id, cell, from, to } = shift
    const place =
      hub_id !== undefined ? `at ${nameOf(hub_id)}` : cell !== undefined ? `in cell ${cell}` : 'at every hub'
    return `Demand ${place} ${formatFactor(shift.factor)}, from ${from}${to === undefined ? ' on' : ` to ${to}`}.`
  }
  const { kind, hub_id, shares } = shift
  const each = (say: (name: string, share: string) => string): string =>
    listSome(
      shares.map((other) => say(nameOf(other.hub_id), formatShare(other.share))),
      8,
    )
  if (kind === 'hand_over')
    return `The parcels of ${nameOf(hub_id)} go to ${each((name, share) => `${name} (${share})`)}.`
  const parts = each((name, share) => `${share} of ${name}`)
  return kind === 'take'
    ? `${nameOf(hub_id)} takes parcels from its neighbours: ${parts}.`
    : `${nameOf(hub_id)} has demand of its own, like ${parts}.`
}
