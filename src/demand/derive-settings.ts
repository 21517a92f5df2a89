/** The settings that a network planned from a history gets, where it has none of its own. */
import { sum } from 'd3-array'
import type { Day } from '../model/calendar'
import { parcelsHeld } from '../model/doors'
import type { HistoryBlock } from '../model/history-blocks'
import { stayEvidence, type StayEvidence } from './history/history-stay'
import type { Network } from '../model/network'
import { msg, type Message } from '../model/message'
import { InputError, type Problem } from '../model/problems'
import {
  completeSettings,
  PERIODS,
  type DerivedSettings,
  type PeriodHours,
  type RecordedSettings,
  type Settings,
  PAPER_HISTORY_SETTINGS,
} from '../model/settings'
import type { NetworkTables } from '../model/tables'
import {
  consignmentCostFor,
  MIN_SLACK_MINUTES,
  periodForStay,
  sitesOf,
  tailFor,
  USUAL_OVERFLOW_COST,
  USUAL_STAY_HOURS,
} from '../model/working-settings'

/** A usual day's parcels may be up to this many times the hubs' room. Any more, and they cannot be staying all day. */
const MAX_TIMES_STOCK = 4
const MIN_STAY_HOURS = 0.25

interface Period extends Pick<DerivedSettings, 'period_from' | 'stay_hours'> {
  readonly period_hours: PeriodHours
  /** Set where the planner gave figures per period, and may have meant a period of another length. */
  readonly warning?: Message
}

/** Nothing from the day `before` on has any influence. */
export function deriveSettings(
  tables: NetworkTables,
  history: readonly HistoryBlock[],
  before?: Day,
): { tables: NetworkTables; warnings: Problem[] } {
  const { derived: _earlier, ...given } = tables.settings
  const network = sitesOf({ ...tables, settings: given })
  const { warning, ...period }: Period = given.period_hours
    ? { period_hours: given.period_hours }
    : choosePeriod(tables, network, stayEvidence(history, before))
  const values: DerivedSettings = {
    ...period,
    consignment_cost: usualPrice({ ...network.settings, period_hours: period.period_hours }),
    tail_weeks: tailFor(network).tail,
    min_slack_min: MIN_SLACK_MINUTES,
  }
  const unset = Object.entries(values).filter(([name]) => given[name as keyof typeof given] === undefined)
  return {
    tables: { ...tables, settings: unset.length > 0 ? { ...given, derived: Object.fromEntries(unset) } : given },
    warnings: warning ? [{ severity: 'warning', message: warning }] : [],
  }
}

/** A derived price is for a module and a period, so it must follow a change in either. */
export function withPriceRederived(settings: RecordedSettings): RecordedSettings {
  if (settings.derived?.consignment_cost === undefined) return settings
  return { ...settings, derived: { ...settings.derived, consignment_cost: usualPrice(completeSettings(settings)) } }
}

function usualPrice({ module_m3, parcel_m3, period_hours }: Settings): number {
  return consignmentCostFor(USUAL_OVERFLOW_COST, module_m3 / parcel_m3, period_hours)
}

function choosePeriod(tables: NetworkTables, network: Network, evidence: StayEvidence): Period {
  const { hasOnlyDates, hasVolumes, meanStayHours, stepHours, parcelsPerDay } = evidence
  if (hasOnlyDates) {
    refuseHourlyFigures(tables)
    return { period_hours: 24, period_from: 'dates' }
  }
  const fitting = PERIODS.filter((hours) => tables.roster.every(({ hour }) => hour % hours === 0))
  const step = fitting.includes(stepHours) ? stepHours : 1
  if (hasVolumes) return { period_hours: step, period_from: 'volumes' }

  const perPeriod = givenPerPeriod(tables)
  const figures = perPeriod.map((name) => msg('bad-setting.per-period', { name }))
  const warn = (hours: number, decidesStay: boolean): Message =>
    msg('bad-setting.period-assumed', { hours, figures, decidesStay })
  if (meanStayHours !== undefined) {
    const stay = Math.max(MIN_STAY_HOURS, meanStayHours)
    const hours = periodForStay(stay, fitting)
    const isInDoubt = perPeriod.length > 0 && (hours > 1 || periodForStay(stay) > 1)
    return {
      period_hours: hours,
      period_from: hours === periodForStay(stay) ? 'stays' : 'given-per-period',
      stay_hours: Number(meanStayHours.toFixed(1)),
      warning: isInDoubt ? warn(hours, false) : undefined,
    }
  }

  // With no leaving times, a parcel is taken to stay one period, so a longer period holds more parcels at once.
  if (!hasRoomFor(network, parcelsPerDay)) return { period_hours: step, period_from: 'room' }
  if (perPeriod.length === 0) return { period_hours: periodForStay(USUAL_STAY_HOURS), period_from: 'usual-stay' }
  const isStayGiven = tables.settings.dwell_periods !== undefined
  return { period_hours: step, period_from: 'given-per-period', warning: isStayGiven ? undefined : warn(step, true) }
}

/** The names of what the network gives for one period. */
function givenPerPeriod({ settings, hubs, roster }: NetworkTables): string[] {
  const isGiven = {
    consignment_cost: settings.consignment_cost !== undefined || hubs.some((hub) => hub.consignment_cost !== undefined),
    dwell_periods: settings.dwell_periods !== undefined,
    shift_hours: settings.shift_hours !== undefined,
    roster: roster.length > 0,
  }
  return Object.entries(isGiven).flatMap(([name, is]) => (is ? name : []))
}

/** Whether the hubs could be holding this many parcels at once. If not, parcels pass through them. */
function hasRoomFor({ hubs, settings }: Network, parcels: number): boolean {
  const stock = sum(hubs, (hub) => hub.modules)
  const most = sum(hubs, (hub) => hub.max_modules)
  // With less than a module each, the network is still being built, and its stock says nothing.
  const modules = stock >= hubs.length ? Math.min(most, MAX_TIMES_STOCK * stock) : most
  if (settings.doors) return parcels <= parcelsHeld(modules, settings, ...hubs)
  return parcels * settings.parcel_m3 <= modules * settings.module_m3
}

/** A history of whole days needs periods of a day, in which figures that were meant for hours would be far out. */
function refuseHourlyFigures({ settings: { dwell_periods = 1 }, roster }: NetworkTables): void {
  const timed = roster.find(({ hour }) => hour > 0)
  if (timed) throw new InputError(msg('bad-setting.hourly-roster', { hour: timed.hour }))
  if (dwell_periods >= 24) throw new InputError(msg('bad-setting.hourly-dwell', { days: dwell_periods }))
}

/** Marks, with an empty `derived`, a new network that has settings to derive and is not planned from a history yet. */
export function awaitingHistory(tables: NetworkTables): NetworkTables {
  const hasAll = Object.keys(PAPER_HISTORY_SETTINGS).every((name) => name in tables.settings)
  return hasAll ? tables : { ...tables, settings: { ...tables.settings, derived: {} } }
}
