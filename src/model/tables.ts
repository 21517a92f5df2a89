/**
 * A network as the planner gave it: the tables of a case, under their column names, with blanks left blank so that
 * they keep following the settings. `completeNetwork` fills them in.
 */
import { z } from 'zod'
import { accepts } from './accepts'
import { parseAccessHours } from './access-hours'
import { closuresFromText } from './closures'
import { bySizeFromText, MAX_DOORS, type BySize } from './doors'
import { idSchema, textSchema as text, withMaxLength } from './field-schemas'
import { msg } from './message'
import { kinds, recordedSettingsSchema } from './settings'
import { signatureSchema } from './signature'

const { numberFrom, wholeFrom, money, modules, date } = kinds
const id = withMaxLength(idSchema, 500)
const lat = numberFrom(-90, 90)
const lon = numberFrom(-180, 180)
const someClosures = accepts(msg('network.accepts-closures'))
const someDoors = accepts(msg('doors.accepts-fixed'))
const areDoors = (given?: BySize): boolean =>
  given !== undefined && Object.values(given).every((count) => Number.isInteger(count) && count <= MAX_DOORS)
const signed = signatureSchema.shape

export const hubRowSchema = z.object({
  hub_id: id,
  lat,
  lon,
  name: text.optional(),
  address: text.optional(),
  cell: id.optional(),
  modules: modules.optional(),
  min_modules: modules.optional(),
  max_modules: modules.optional(),
  /** Those that stay whatever its stock, as in `S=4; M=2`. */
  fixed_doors: z
    .string(someDoors)
    .refine((given) => areDoors(bySizeFromText(given)), someDoors)
    .optional(),
  holding_cost: money.optional(),
  consignment_cost: money.optional(),
  /** Stops per km². */
  stop_density: numberFrom(0.001, 1e7).optional(),
  opens: date.optional(),
  closes: date.optional(),
  /** The hub that inherits this one's parcels after `closes`. */
  demand_to: id.optional(),
  closures: z
    .string(someClosures)
    .refine((given) => closuresFromText(given), someClosures)
    .optional(),
  /** The hub whose demand this one borrows until it has a history of its own. */
  like: id.optional(),
  /** When a crew can work there. By default, at any time. Without a van it is only text, and need not be readable. */
  access_hours: text.optional(),
  contact: text.optional(),
  access_note: text.optional(),
})

/** For hours that are typed for the crew's sake, as opposed to those that a list happens to have. */
export const accessHoursSchema = text
  .refine((hours) => parseAccessHours(hours) !== undefined, accepts(msg('accepts.access-hours')))
  .optional()

const cellRowSchema = z.object({
  cell: id,
  area_km2: numberFrom(0.0001, 1e7).optional(),
  lat: lat.optional(),
  lon: lon.optional(),
})

export const depotRowSchema = z.object({
  depot_id: id,
  lat,
  lon,
  modules,
  holding_cost: money.optional(),
  name: text.optional(),
  address: text.optional(),
})

export const rosterRowSchema = z.object({
  /** 1 is Monday. */
  weekday: wholeFrom(1, 7),
  hour: wholeFrom(0, 23),
  /** A hub for couriers, a cell for riders. */
  place: id,
  staff: numberFrom(0, 100_000),
})

export const ruleRowSchema = z.object({
  hub_id: id,
  from: date,
  to: date,
  min_modules: modules.optional(),
  max_modules: modules.optional(),
  ...signed,
})

const distanceRowSchema = z.object({ from: id, to: id, km: numberFrom(0, 50_000) })

export const eventRowSchema = z.object({
  from: date,
  to: date,
  factor: numberFrom(0, 1000),
  hub_id: id.optional(),
  cell: id.optional(),
  repeats: z.literal('yearly', accepts(msg('yearly.accepts'))).optional(),
  ...signed,
})

/** An absent table is an empty one. The stock is unknown when no hub has `modules`; otherwise a blank is 0. */
export const networkTablesSchema = z.object({
  settings: recordedSettingsSchema,
  hubs: z.array(hubRowSchema),
  cells: z.array(cellRowSchema),
  depots: z.array(depotRowSchema),
  roster: z.array(rosterRowSchema),
  rules: z.array(ruleRowSchema),
  distances: z.array(distanceRowSchema),
  events: z.array(eventRowSchema),
})

export type HubRow = z.infer<typeof hubRowSchema>
/** A hub's row with what a workspace's ledger adds to it. No file has such a column. */
export type HubRowWithPast = HubRow & {
  /** The stock on record before each date, in order of date. From the last date on, it is `modules`. */
  readonly past_modules?: readonly { readonly until: string; readonly modules: number }[]
}
export type DepotRow = z.infer<typeof depotRowSchema>
export type RosterRow = z.infer<typeof rosterRowSchema>
export type RuleRow = z.infer<typeof ruleRowSchema>
export type DistanceRow = z.infer<typeof distanceRowSchema>
export type EventRow = z.infer<typeof eventRowSchema>
export type NetworkTables = z.infer<typeof networkTablesSchema>

export const NO_TABLES: NetworkTables = {
  settings: {},
  hubs: [],
  cells: [],
  depots: [],
  roster: [],
  rules: [],
  distances: [],
  events: [],
}

/** A further depot's spares cost what the first one's do, unless it says otherwise. Were they free, all would go there. */
export function asNewDepot(depot: DepotRow, others: readonly DepotRow[]): DepotRow {
  const usual = others.at(0)?.holding_cost
  return depot.holding_cost === undefined && usual ? { ...depot, holding_cost: usual } : depot
}
