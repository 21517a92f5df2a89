/** A named set of changes over a network, as a file or the app gives it. */
import { z } from 'zod'
import type { Message } from './message'
import { InputError, nearestName } from './problems'
import { givenSettingsSchema, kinds } from './settings'
import { signatureSchema } from './signature'
import { hubRowSchema } from './tables'

const { numberFrom, wholeFrom, date, modules, money } = kinds
const { hub_id: id, lat, lon, name } = hubRowSchema.shape

/** These decide what the scenarios are, or what a figure means, so a what-if that changed them could not be compared. */
export const FIXED_SETTINGS: readonly string[] = [
  'period_hours',
  'parcel_m3',
  'size_m3',
  'dwell_periods',
  'scenario_count',
  'scenario_weights',
  'currency',
  'country',
  'demand_shifts',
  'signatures',
]

/** The costs of which a hub may have its own, which the setting then does not reach. */
export const HUB_COSTS = ['holding_cost', 'consignment_cost'] as const

export const USUAL = { neighbours: 3, take: 0.25 }

const neighbours = z.union([wholeFrom(1, 20), z.array(id).min(1).max(20)], {
  error: 'how many of the nearest hubs, from 1 to 20, or a list of their ids',
})
const ownFigures = {
  min_modules: modules.optional(),
  max_modules: modules.optional(),
  holding_cost: money.optional(),
  consignment_cost: money.optional(),
}

/** A `from` that is blank, or before the first week that is planned, means that week's Monday. */
export const CHANGE_SCHEMAS = {
  demand: z
    .strictObject({
      kind: z.literal('demand'),
      factor: numberFrom(0, 1000),
      hub_id: id.optional(),
      cell: id.optional(),
      from: date.optional(),
      to: date.optional(),
    })
    .refine(({ hub_id, cell }) => hub_id === undefined || cell === undefined, {
      path: ['cell'],
      error: 'a hub or a cell, not both',
    })
    .refine(({ from, to }) => !from || !to || from <= to, {
      path: ['to'],
      error: 'a day that is not before the first',
    }),
  new_hub: z
    .strictObject({
      kind: z.literal('new_hub'),
      hub_id: id,
      lat,
      lon,
      name,
      cell: id.optional(),
      from: date.optional(),
      ...ownFigures,
      like: id.optional(),
      /** Of the demand of `like`. */
      factor: numberFrom(0.01, 100).optional(),
      /** Without `like`: the share of each neighbour's parcels. */
      take: numberFrom(0.01, 1).optional(),
      neighbours: neighbours.optional(),
    })
    .refine((hub) => hub.like === undefined || (hub.take ?? hub.neighbours) === undefined, {
      path: ['like'],
      error: 'either like, or take and neighbours',
    })
    .refine(({ like, factor }) => like !== undefined || factor === undefined, {
      path: ['factor'],
      error: 'it only with like',
    }),
  close_hub: z.strictObject({
    kind: z.literal('close_hub'),
    hub_id: id,
    from: date.optional(),
    neighbours: neighbours.optional(),
  }),
  modules: z.strictObject({
    kind: z.literal('modules'),
    change: wholeFrom(-1_000_000, 1_000_000).refine((change) => change !== 0, 'a whole number other than 0'),
    site: id.optional(),
  }),
  settings: z.strictObject({
    kind: z.literal('settings'),
    set: givenSettingsSchema
      .refine((set) => Object.values(set).some((value) => value !== undefined), 'at least one setting')
      .refine(
        (set) => !Object.keys(set).some((key) => FIXED_SETTINGS.includes(key)),
        `none of ${FIXED_SETTINGS.join(', ')}`,
      ),
  }),
  costs: z.strictObject({
    kind: z.literal('costs'),
    cost: z.enum(HUB_COSTS, { error: HUB_COSTS.join(' or ') }),
    factor: numberFrom(0, 1000),
  }),
  hub: z
    .strictObject({ kind: z.literal('hub'), hub_id: id, ...ownFigures })
    .refine((hub) => (hub.min_modules ?? hub.max_modules ?? hub.holding_cost ?? hub.consignment_cost) !== undefined, {
      path: ['max_modules'],
      error: 'a limit or a cost',
    }),
  staff: z.strictObject({ kind: z.literal('staff'), place: id, staff: numberFrom(0, 100_000) }),
}

const { demand, new_hub, close_hub, settings, costs, hub, staff } = CHANGE_SCHEMAS
const changeSchema = z.discriminatedUnion(
  'kind',
  [demand, new_hub, close_hub, CHANGE_SCHEMAS.modules, settings, costs, hub, staff],
  {
    error: `a kind of change: ${Object.keys(CHANGE_SCHEMAS).join(', ')}`,
  },
)

export const changesSchema = z.array(changeSchema, { error: 'a list of changes' }).max(200, 'at most 200 changes')

const whatIfSchema = z.strictObject(
  {
    name: z.string({ error: 'a name' }).trim().min(1, 'a name').max(200, 'at most 200 characters'),
    ...signatureSchema.shape,
    changes: changesSchema.min(1, 'at least one change'),
  },
  { error: 'a what-if, such as {"changes": [{"kind": "demand", "factor": 1.2}]}' },
)

export type Change = z.infer<typeof changeSchema>
export type ChangeKind = Change['kind']
export type ChangeOf<Kind extends ChangeKind> = Extract<Change, { kind: Kind }>
export type WhatIf = z.infer<typeof whatIfSchema>

/** Checks the content of a file, and names everything that is wrong with it. With no name, it takes the file's. */
export function parseWhatIf(json: unknown, file: string): WhatIf {
  const isObject = typeof json === 'object' && json !== null && !Array.isArray(json)
  const named = isObject ? { name: file.replace(/\.json$/i, ''), ...json } : json
  const parsed = whatIfSchema.safeParse(named)
  if (parsed.success) return parsed.data
  const valueAt = (path: readonly PropertyKey[]): unknown =>
    path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], named)
  const messages = parsed.error.issues.flatMap((issue) => {
    const { path } = issue
    const [where, keys] = path.length > 1 ? [`change ${Number(path[1]) + 1}: `, path.slice(2)] : ['', path]
    if (issue.code !== 'unrecognized_keys') {
      const found = JSON.stringify(valueAt(path))?.slice(0, 80) ?? 'missing'
      const accepted = issue.message.startsWith('Invalid') ? 'names and values, in braces' : issue.message
      return `${where}${keys.length > 0 ? `"${keys.join('.')}"` : 'it'} is ${found}; enter ${accepted}.`
    }
    const kind = valueAt([...path, 'kind']) as ChangeKind
    const known = Object.keys(
      (path.length === 0 ? whatIfSchema : keys.length > 0 ? givenSettingsSchema : CHANGE_SCHEMAS[kind]).shape,
    )
    return issue.keys.map((key) => {
      const nearest = nearestName(key, known)
      return `${where}there is no key "${key}". ${nearest ? `Did you mean "${nearest}"?` : `The keys are ${known.join(', ')}.`}`
    })
  })
  throw new InputError(messages.map((message) => ({ severity: 'error', file, message })))
}

export interface ChangeOutcome {
  /** What the change does, with its dates and neighbours worked out. Or, for one that cannot be made, why not. */
  readonly text: Message
  readonly isMade: boolean
  /** The hubs that parcels go between because of it. */
  readonly flows?: readonly { readonly from: string; readonly to: string }[]
}
