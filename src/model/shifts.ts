/**
 * The setting `demand_shifts`: changes that are made to the scenarios after they are drawn or read, so that a plan with
 * them meets the same random draws as one without. What-ifs write them.
 */
import { z } from 'zod'
import { accepts } from './accepts'
import { dateSchema, idSchema as id } from './field-schemas'
import { msg, someOf, type Message } from './message'
import { signatureSchema } from './signature'

const MAX_FACTOR = 1000
const factor = z
  .number(accepts(msg('accepts.number-from', { least: 0, most: MAX_FACTOR })))
  .min(0, accepts(msg('accepts.number-at-least', { least: 0 })))
  .max(MAX_FACTOR, accepts(msg('accepts.at-most', { most: MAX_FACTOR })))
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
    shares: z.array(z.strictObject({ hub_id: id, share: factor })).min(1, accepts(msg('accepts.some-hub'))),
    ...signed,
  })
  .refine(
    ({ kind, shares }) => kind !== 'take' || shares.every(({ share }) => share <= 1),
    accepts(msg('accepts.shares-to-one')),
  )

export const shiftsSchema = z.array(
  z.discriminatedUnion('kind', [scaleSchema, sharingSchema], accepts(msg('accepts.shift-kind'))),
  accepts(msg('accepts.shifts')),
)

export type Scaling = z.infer<typeof scaleSchema>
export type Sharing = z.infer<typeof sharingSchema>
export type Shift = Scaling | Sharing

/** "+20%" for 1.2. */
export function describeFactor(factor: number): Message {
  return msg('shift.factor', { percent: Number((100 * (factor - 1)).toFixed(2)) })
}

export function describeShift(shift: Shift, nameOf: (hubId: string) => string): Message {
  if (shift.kind === 'scale') {
    const { hub_id, cell, from, to } = shift
    const [scope, place] =
      hub_id !== undefined ? ['hub', nameOf(hub_id)] : cell !== undefined ? ['cell', cell] : ['all']
    const change = describeFactor(shift.factor)
    return msg('shift.scale', { scope, place, change, from, to: to ?? from, isEndless: to === undefined })
  }
  const isHandOver = shift.kind === 'hand_over'
  const shares = shift.shares.map(({ hub_id, share }) =>
    msg(isHandOver ? 'shift.share-to' : 'shift.share-of', { hub: nameOf(hub_id), share }),
  )
  const values = { hub: nameOf(shift.hub_id), shares: someOf(shares, 8) }
  return msg(shift.kind === 'hand_over' ? 'shift.hand-over' : `shift.${shift.kind}`, values)
}
