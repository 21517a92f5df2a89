import { z } from 'zod'
import { accepts, expectationIn } from './accepts'
import { parseClock } from './access-hours'
import { areSizeNames, doorCount, MAX_DOORS, MAX_SIZES } from './doors'
import { dateSchema, idSchema } from './field-schemas'
import { listOf, msg, withoutRepeats, type Message } from './message'
import { InputError, nearestName, type Problem } from './problems'
import { signatureSchema } from './signature'
import { shiftsSchema } from './shifts'
import { parseWeekdays } from './weekdays'

/** Past these, costs and counts are surely slips, and would drown the solver's tolerances. */
export const MAX_MONEY = 1e9
export const MAX_MODULES = 1_000_000
export const MAX_DWELL_PERIODS = 1000

/** The lengths, in hours, that divide a day. */
export const PERIODS = [1, 2, 3, 4, 6, 8, 12, 24] as const
export type PeriodHours = (typeof PERIODS)[number]

function numberFrom(least: number, most: number): z.ZodNumber {
  const error = accepts(msg('accepts.number-from', { least, most }))
  return z.number(error).min(least, error).max(most, error)
}

function wholeFrom(least: number, most: number): z.ZodNumber {
  const error = accepts(msg('accepts.whole-from', { least, most }))
  return z.number(error).int(error).min(least, error).max(most, error)
}

/** Kinds of value that settings and tables share. Each error message names what would be accepted. */
export const kinds = {
  numberFrom,
  wholeFrom,
  money: numberFrom(0, MAX_MONEY),
  modules: wholeFrom(0, MAX_MODULES),
  date: dateSchema,
}

const { money, modules, date } = kinds
const COUNTRY = accepts(msg('accepts.country'))
const SILENCES = accepts(msg('history.accepts-silences'))
const FULL_HUBS = accepts(msg('full-hubs.accepts'))
const CURRENCY = accepts(msg('accepts.currency'))
/** Codes are kept in capitals, however they were typed. */
const country = z
  .string(COUNTRY)
  .overwrite((code) => (code.toLowerCase() === 'none' ? 'none' : code.toUpperCase()))
  .regex(/^([A-Z]{2}(-[A-Z0-9]{1,5})?|none)$/, COUNTRY)
const [WEEKDAYS, CLOCK] = [accepts(msg('accepts.weekdays')), accepts(msg('accepts.clock'))]
const weekdays = z
  .union([z.string(), z.array(z.union([z.string(), z.number()]))], WEEKDAYS)
  .refine((days) => parseWeekdays(days) !== undefined, WEEKDAYS)
const clock = z.string(CLOCK).refine((time) => (parseClock(time) ?? Infinity) < 1440, CLOCK)
const volume = numberFrom(0.0001, 1000)
const minutes = numberFrom(0, 1440)
const speed = numberFrom(0.1, 1000)
const factor = numberFrom(0, 100)
const signed = z.strictObject(signatureSchema.shape, accepts(msg('accepts.signature')))
const byName = (value: z.ZodNumber): z.ZodRecord<z.ZodString, z.ZodNumber> =>
  z.record(z.string(), value, accepts(msg('accepts.numbers-by-name')))

const DOORS = accepts(msg('doors.accepts', { most: MAX_SIZES }))
const doors = z
  .record(z.string(), wholeFrom(0, MAX_DOORS), DOORS)
  .refine((given) => doorCount(given) > 0 && Object.keys(given).length <= MAX_SIZES, DOORS)
  .refine((given) => areSizeNames(Object.keys(given)), DOORS)

const CALENDAR = accepts(msg('accepts.crew-calendar'))

export const calendarEntrySchema = z
  .strictObject(
    {
      from: date,
      to: date,
      max_moved_per_week: modules.optional(),
      crews: wholeFrom(0, 1000).optional(),
      ...signatureSchema.shape,
    },
    CALENDAR,
  )
  .refine(({ from, to }) => from <= to, accepts(msg('accepts.dates-in-order')))
  .refine(({ max_moved_per_week, crews }) => (max_moved_per_week ?? crews) !== undefined, CALENDAR)

/** The settings that a planner gave. Every key is optional. */
export const givenSettingsSchema = z
  .strictObject({
    pooling_km: numberFrom(0, 1000),
    road_factor: numberFrom(0.1, 10),
    staffing_buffer: numberFrom(0, 10),
    module_m3: volume,
    doors,
    consignment_cost: money,
    holding_cost: money,
    min_modules: modules,
    max_modules: modules,
    relocation_fixed_cost: money,
    relocation_cost_per_km: money,
    van_modules: wholeFrom(1, 10_000),
    crews: wholeFrom(1, 1000),
    crew_days: weekdays,
    crew_start: clock,
    crew_hours: numberFrom(0.1, 24),
    van_kmh: speed,
    visit_min: minutes,
    module_min: minutes,
    crew_day_cost: money,
    crew_cost_per_hour: money,
    van_cost_per_km: money,
    period_hours: z.literal(PERIODS, accepts(msg('accepts.one-of', { choices: PERIODS }))),
    shift_hours: numberFrom(0.1, 24),
    parcel_m3: volume,
    size_m3: byName(volume),
    dwell_periods: wholeFrom(1, MAX_DWELL_PERIODS),
    scenario_count: wholeFrom(1, 10_000),
    scenario_weights: byName(numberFrom(0, 1e9)),
    currency: z.string(CURRENCY).regex(/^\S.{0,11}$/, CURRENCY),
    country,
    tail_weeks: numberFrom(0, 520),
    min_slack_min: minutes,
    courier_m3: volume,
    courier_tour_factor: factor,
    courier_tour_kmh: speed,
    courier_detour_kmh: speed,
    courier_stop_min: minutes,
    courier_handling_min: minutes,
    courier_detour_cost_per_km: money,
    courier_wage: money,
    rider_wage: money,
    rider_m3: volume,
    rider_tour_factor: factor,
    rider_tour_kmh: speed,
    rider_linehaul_kmh: speed,
    rider_setup_min: minutes,
    rider_stop_min: minutes,
    rider_handling_min: minutes,
    rider_tour_cost_per_km: money,
    max_moved_per_week: modules,
    no_removals_until: date,
    /** Who set those two, when and why. It changes no plan. */
    signatures: z
      .strictObject({ max_moved_per_week: signed, no_removals_until: signed }, accepts(msg('accepts.signatures')))
      .partial(),
    crew_calendar: z.array(calendarEntrySchema, CALENDAR).max(1000, CALENDAR),
    demand_shifts: shiftsSchema,
    /** The planner's answers to the silences of a history. Each is for the one that holds the day `from`. */
    silences: z.array(
      z.strictObject({ hub_id: idSchema, from: date, was: z.enum(['offline', 'quiet'], SILENCES) }, SILENCES),
      SILENCES,
    ),
    /** The planner's answers about hubs whose parcels are so even that they seem to be full. */
    full_hubs: z.array(
      z.strictObject({ hub_id: idSchema, was: z.enum(['full', 'steady'], FULL_HUBS) }, FULL_HUBS),
      FULL_HUBS,
    ),
  })
  .partial()

export type GivenSettings = z.infer<typeof givenSettingsSchema>

/** What is worked out for a network that is planned from a history, of the settings that it was not given. */
export const derivedSettingsSchema = givenSettingsSchema
  .pick({ period_hours: true, tail_weeks: true, min_slack_min: true, consignment_cost: true, country: true })
  .extend({
    /** What the period was taken from. */
    period_from: z.enum(['dates', 'stays', 'usual-stay', 'volumes', 'given-per-period', 'room']).optional(),
    /** The mean stay, where the history shows it. */
    stay_hours: z.number().optional(),
  })

export type DerivedSettings = z.infer<typeof derivedSettingsSchema>

/**
 * A network's settings as its runs and plans record them. A `derived` value overrides the default and gives way to a
 * given one. It is recorded so that a later change in the history does not alter it, and apart so that it is still
 * listed as an assumption.
 */
export const recordedSettingsSchema = givenSettingsSchema.extend({ derived: derivedSettingsSchema.optional() })

export type RecordedSettings = z.infer<typeof recordedSettingsSchema>

/** With the derived values written out as if they were given, as a case's settings.json has them. */
export function statedSettings({ derived = {}, ...given }: RecordedSettings): GivenSettings {
  const { period_from: _from, stay_hours: _stay, ...values } = derived
  const isSet = ([, value]: [string, unknown]): boolean => value !== undefined
  return Object.fromEntries([...Object.entries(values), ...Object.entries(given)].filter(isSet))
}

type WithoutDefault =
  | 'doors'
  | 'van_modules'
  | 'max_moved_per_week'
  | 'no_removals_until'
  | 'crew_calendar'
  | 'signatures'
  | 'demand_shifts'
  | 'silences'
  | 'full_hubs'
  | 'scenario_count'
  | 'country'

/** Every setting, with defaults filled in. Unless given, some are off, and the forecast chooses its scenario count. */
export type Settings = Readonly<Required<Omit<GivenSettings, WithoutDefault>> & Pick<GivenSettings, WithoutDefault>>

/** What the paper's studies draw, unless `scenario_count` is set. */
export const PAPER_SCENARIO_COUNT = 100

/** They count only once `van_modules` is set, and then take the place of the two prices of a move. */
const DEFAULT_CREW_SETTINGS = {
  crews: 1,
  crew_days: 'Mo-Fr',
  crew_start: '08:00',
  crew_hours: 8,
  van_kmh: 25,
  visit_min: 15,
  module_min: 20,
  crew_day_cost: 0,
  crew_cost_per_hour: 50,
  van_cost_per_km: 0.8,
}

/** Whether a setting has no effect, for there being a van or none, or doors that say what a module holds. */
export function isIdleSetting(name: string, given: Pick<GivenSettings, 'van_modules' | 'doors'>): boolean {
  const { van_modules } = given
  if (name === 'module_m3') return given.doors !== undefined
  return van_modules === undefined ? name in DEFAULT_CREW_SETTINGS : name.startsWith('relocation_')
}

/** The paper's values. `shift_hours` follows `period_hours`, so it is not here. */
export const DEFAULT_SETTINGS: Omit<Settings, 'shift_hours' | 'signatures'> = {
  pooling_km: 2,
  road_factor: 1,
  staffing_buffer: 0,
  module_m3: 0.75,
  consignment_cost: 100_000,
  holding_cost: 89,
  min_modules: 0,
  max_modules: 15,
  relocation_fixed_cost: 40,
  relocation_cost_per_km: 1.5,
  period_hours: 1,
  parcel_m3: 0.03,
  size_m3: {},
  dwell_periods: 1,
  scenario_weights: {},
  currency: 'USD',
  tail_weeks: 0,
  min_slack_min: 0,
  courier_m3: 0.48,
  courier_tour_factor: 1.15,
  courier_tour_kmh: 7,
  courier_detour_kmh: 15,
  courier_stop_min: 1,
  courier_handling_min: 2,
  courier_detour_cost_per_km: 0.8,
  courier_wage: 10,
  rider_wage: 10,
  rider_m3: 6.4,
  rider_tour_factor: 0.82,
  rider_tour_kmh: 30,
  rider_linehaul_kmh: 50,
  rider_setup_min: 5,
  rider_stop_min: 5,
  rider_handling_min: 1,
  rider_tour_cost_per_km: 1.8,
  ...DEFAULT_CREW_SETTINGS,
}

/** For a history that is to be planned with the paper's values, which it must then state. */
export const PAPER_HISTORY_SETTINGS: GivenSettings = {
  period_hours: DEFAULT_SETTINGS.period_hours,
  consignment_cost: DEFAULT_SETTINGS.consignment_cost,
  tail_weeks: DEFAULT_SETTINGS.tail_weeks,
  min_slack_min: DEFAULT_SETTINGS.min_slack_min,
}

export const SETTING_NAMES = givenSettingsSchema.keyof().options

export function completeSettings(recorded: RecordedSettings): Settings {
  const stated = statedSettings(recorded)
  const { doors: each, parcel_m3 = DEFAULT_SETTINGS.parcel_m3 } = stated
  // With doors, `module_m3` is only what `consignment_cost` is the price of. A given one keeps the price of a parcel.
  const ofDoors = each && { module_m3: Number((doorCount(each) * parcel_m3).toPrecision(12)) }
  const settings = { ...DEFAULT_SETTINGS, ...ofDoors, ...stated }
  return { shift_hours: Math.min(8, settings.period_hours), ...settings }
}

/** Checks settings from `source` (a file's name, or `--set`), and names every one that is wrong. Null means not given. */
export function parseSettings(value: unknown, source: string): GivenSettings {
  const refuse = (message: Message): Problem => ({ severity: 'error', file: source, message })
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new InputError([refuse(msg('bad-setting.not-by-name'))])
  }
  const given = Object.fromEntries(Object.entries(value).filter(([, setting]) => setting !== null))
  const parsed = givenSettingsSchema.safeParse(given, { reportInput: true })
  if (parsed.success) return parsed.data
  const messages = parsed.error.issues.flatMap((issue) =>
    issue.code === 'unrecognized_keys' && issue.path.length === 0
      ? issue.keys.map(describeUnknownSetting)
      : msg('bad-setting.value', {
          name: issue.path.join('.'),
          found: String(JSON.stringify(issue.input)),
          expected: expectationIn(issue),
        }),
  )
  throw new InputError(withoutRepeats(messages).map(refuse))
}

function describeUnknownSetting(name: string): Message {
  const nearest = nearestName(name, SETTING_NAMES)
  return nearest
    ? msg('bad-setting.misspelt', { name, nearest })
    : msg('bad-setting.unknown', { name, names: listOf(SETTING_NAMES) })
}
