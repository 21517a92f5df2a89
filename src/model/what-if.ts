/** A named set of changes over a network, as a file or the app gives it. */
import { z } from 'zod'
import { acceptedIn, accepts } from './accepts'
import { withMaxLength } from './field-schemas'
import type { Position } from './geography'
import { listOf, msg, type Message } from './message'
import { InputError, nearestName } from './problems'
import { givenSettingsSchema, kinds } from './settings'
import { signatureSchema } from './signature'
import { describeDoubt, doubtAbout } from './site-positions'
import { accessHoursSchema, hubRowSchema } from './tables'

const { numberFrom, wholeFrom, date, modules, money } = kinds
const { hub_id: id, lat, lon, name, contact, access_note } = hubRowSchema.shape

/** These decide what the scenarios are, or what a figure means, so a what-if that changed them could not be compared. */
export const FIXED_SETTINGS: readonly string[] = [
  'period_hours',
  'parcel_m3',
  'size_m3',
  'doors',
  'dwell_periods',
  'scenario_count',
  'scenario_weights',
  'currency',
  'country',
  'demand_shifts',
  'silences',
  'full_hubs',
  'signatures',
]

/** The costs of which a hub may have its own, which the setting then does not reach. */
export const HUB_COSTS = ['holding_cost', 'consignment_cost'] as const

export const CHANGE_DEFAULTS = { neighbours: 3, take: 0.25 }

const MAX_CHANGES = 200

/** For a check across fields, whose error belongs to one of them. */
const at = (field: string, what: Message): { path: string[]; error: string } => ({ path: [field], ...accepts(what) })

const someHubs = accepts(msg('change.accepts.neighbours'))
const neighbours = z.union([wholeFrom(1, 20), z.array(id).min(1, someHubs).max(20, someHubs)], someHubs)
const ownFigures = {
  min_modules: modules.optional(),
  max_modules: modules.optional(),
  holding_cost: money.optional(),
  consignment_cost: money.optional(),
  access_hours: accessHoursSchema,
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
    .refine(
      ({ hub_id, cell }) => hub_id === undefined || cell === undefined,
      at('cell', msg('change.accepts.hub-or-cell')),
    )
    .refine(({ from, to }) => !from || !to || from <= to, at('to', msg('change.accepts.later-day'))),
  new_hub: z
    .strictObject({
      kind: z.literal('new_hub'),
      hub_id: id,
      lat,
      lon,
      /** Confirms a position that is far from the other hubs. */
      is_distant: z.boolean(accepts(msg('change.accepts.true-or-false'))).optional(),
      name,
      contact,
      access_note,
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
    .refine(
      (hub) => hub.like === undefined || (hub.take ?? hub.neighbours) === undefined,
      at('like', msg('change.accepts.like-or-take')),
    )
    .refine(
      ({ like, factor }) => like !== undefined || factor === undefined,
      at('factor', msg('change.accepts.only-with-like')),
    ),
  close_hub: z.strictObject({
    kind: z.literal('close_hub'),
    hub_id: id,
    from: date.optional(),
    neighbours: neighbours.optional(),
  }),
  modules: z.strictObject({
    kind: z.literal('modules'),
    change: wholeFrom(-1_000_000, 1_000_000).refine((change) => change !== 0, accepts(msg('change.accepts.not-zero'))),
    site: id.optional(),
  }),
  settings: z.strictObject({
    kind: z.literal('settings'),
    /** With another `module_m3`: prices of overflow follow it, so that they are the same for a parcel. */
    keeps_parcel_price: z.boolean(accepts(msg('change.accepts.true-or-false'))).optional(),
    set: givenSettingsSchema
      .refine(
        (set) => Object.values(set).some((value) => value !== undefined),
        accepts(msg('change.accepts.some-setting')),
      )
      .refine(
        (set) => !Object.keys(set).some((key) => FIXED_SETTINGS.includes(key)),
        accepts(msg('change.accepts.none-of', { names: listOf(FIXED_SETTINGS) })),
      ),
  }),
  costs: z.strictObject({
    kind: z.literal('costs'),
    cost: z.enum(HUB_COSTS, accepts(listOf(HUB_COSTS, 'or'))),
    factor: numberFrom(0, 1000),
  }),
  hub: z
    .strictObject({ kind: z.literal('hub'), hub_id: id, ...ownFigures })
    .refine(
      (hub) => Object.keys(ownFigures).some((figure) => hub[figure as keyof typeof ownFigures] !== undefined),
      at('max_modules', msg('change.accepts.limit-or-cost')),
    ),
  staff: z.strictObject({ kind: z.literal('staff'), place: id, staff: numberFrom(0, 100_000) }),
}

const { demand, new_hub, close_hub, settings, costs, hub, staff } = CHANGE_SCHEMAS
const changeSchema = z.discriminatedUnion(
  'kind',
  [demand, new_hub, close_hub, CHANGE_SCHEMAS.modules, settings, costs, hub, staff],
  accepts(msg('change.accepts.kind', { kinds: listOf(Object.keys(CHANGE_SCHEMAS)) })),
)

export const changesSchema = z
  .array(changeSchema, accepts(msg('change.accepts.list')))
  .max(MAX_CHANGES, accepts(msg('change.accepts.few-enough', { most: MAX_CHANGES })))

const someName = accepts(msg('change.accepts.name'))
const whatIfSchema = z.strictObject(
  {
    name: withMaxLength(z.string(someName).trim().min(1, someName), 200),
    ...signatureSchema.shape,
    changes: changesSchema.min(1, accepts(msg('change.accepts.some'))),
  },
  accepts(msg('change.accepts.what-if')),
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

  function problemsOf(issue: z.core.$ZodIssue, keys: readonly PropertyKey[]): Message[] {
    const { path } = issue
    if (issue.code !== 'unrecognized_keys') {
      const found = JSON.stringify(valueAt(path))?.slice(0, 80)
      const expected = acceptedIn(issue) ?? msg('change.accepts.object')
      return [
        msg('change.bad-value', {
          key: keys.join('.'),
          isWhole: keys.length === 0,
          found,
          isMissing: !found,
          expected,
        }),
      ]
    }
    const kind = valueAt([...path, 'kind']) as ChangeKind
    const schema = path.length === 0 ? whatIfSchema : keys.length > 0 ? givenSettingsSchema : CHANGE_SCHEMAS[kind]
    const known = Object.keys(schema.shape)
    return issue.keys.map((key) => {
      const nearest = nearestName(key, known)
      return nearest
        ? msg('change.misspelt-key', { key, nearest })
        : msg('change.unknown-key', { key, keys: listOf(known) })
    })
  }

  const messages = parsed.error.issues.flatMap((issue) => {
    if (issue.path.length <= 1) return problemsOf(issue, issue.path)
    const [, index, ...keys] = issue.path
    return problemsOf(issue, keys).map((problem) => msg('change.numbered', { number: Number(index) + 1, problem }))
  })
  throw new InputError(messages.map((message) => ({ severity: 'error', file, message })))
}

/** The importer's checks, for a new hub. `isDistant` vouches for a position that is only unlikely. */
export function refuseDoubtfulPosition(site: Position, hubs: readonly Position[], isDistant = false): void {
  const doubt = doubtAbout(site, hubs, 'hub')
  if (!doubt || (isDistant && !doubt.isError)) return
  throw new InputError(msg('change.doubtful-position', { doubt: describeDoubt(doubt), canConfirm: !doubt.isError }))
}

export interface ChangeOutcome {
  /** What the change does, with its dates and neighbours worked out. Or, for one that cannot be made, why not. */
  readonly text: Message
  readonly isMade: boolean
  /** The hubs that parcels go between because of it. */
  readonly flows?: readonly { readonly from: string; readonly to: string }[]
}
