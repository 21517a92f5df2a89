/** What a planner should know before trusting a forecast, a sentence or two each. */
import { dateOf } from '../../model/calendar'
import { counted, listSome } from '../../model/problems'
import { inParcels } from './daily-peaks'
import type { DemandModel } from './demand-model'
import { openingsOf } from './openings'
import { isKnown, range } from './statistics'
import { WEEKS_PER_YEAR } from './yearly-season'

const RECENT_DAYS = 56
const SHORT_DAYS = 28
const SILENT_DAYS = 28
/** A week's wait is usual: Friday's export plans the week after next. */
const STALE_DAYS = 14

export function forecastWarnings(model: DemandModel): string[] {
  return [lengthWarning, staleWarning, yearWarning, gapWarning, newHubWarning, silentWarning, freakWarning, fullWarning]
    .map((warningOf) => warningOf(model))
    .filter((warning) => warning !== undefined)
}

/** The days, counted from the model's first, on which any hub has a reading. */
function knownDays({ peaks }: DemandModel): number[] {
  return range(7 * peaks.weeks).filter((day) => peaks.parcels.some((days) => isKnown(days[day])))
}

/** The hubs that are open on some day of the forecast. */
function openHubs({ network, from, weeks }: DemandModel): number[] {
  const { isOpen } = openingsOf(network)
  return range(network.hubs.length).filter((hub) => range(7 * weeks).some((day) => isOpen(hub, from + day)))
}

function namesOf({ network }: DemandModel, hubs: readonly number[]): string {
  return listSome(hubs.map((hub) => network.hubs[hub].name))
}

function lengthWarning(model: DemandModel): string | undefined {
  const { length } = knownDays(model)
  if (length >= SHORT_DAYS) return undefined
  return `The forecast rests on only ${counted(length, 'day')} of history, so its range is wide. Add earlier exports.`
}

function staleWarning({ from, lastDay }: DemandModel): string | undefined {
  if (from - lastDay <= STALE_DAYS) return undefined
  return (
    `The history ends on ${dateOf(lastDay)}, ${counted(from - lastDay, 'day')} before the first week, so the forecast ` +
    'is less certain. Add a newer export.'
  )
}

function yearWarning(model: DemandModel): string | undefined {
  if (model.lastDay - model.peaks.firstDay - knownDays(model)[0] + 1 >= 7 * WEEKS_PER_YEAR) return undefined
  return (
    'There is under a year of history, so no yearly peak, such as Christmas, can be foreseen. If one is near, enter ' +
    'its dates and a factor as an event, or the plan may strip hubs just before it.'
  )
}

function gapWarning(model: DemandModel): string | undefined {
  const known = knownDays(model)
  const last = known[known.length - 1]
  const missing = range(RECENT_DAYS)
    .map((day) => last - RECENT_DAYS + day)
    .filter((day) => day > known[0] && !known.includes(day))
  if (missing.length === 0) return undefined
  const dates = listSome(missing.map((day) => dateOf(model.peaks.firstDay + day)))
  return `The history's last eight weeks lack ${counted(missing.length, 'day')} (${dates}), taken as unknown, not as quiet.`
}

function newHubWarning(model: DemandModel): string | undefined {
  const guessed = openHubs(model).filter((hub) => model.hubs[hub]?.isGuessed)
  if (guessed.length === 0) return undefined
  return (
    `There is no history for ${namesOf(model, guessed)}, so the forecast takes a middling hub nearby as a guide. ` +
    'To choose the guide, name a similar hub under "like".'
  )
}

function silentWarning(model: DemandModel): string | undefined {
  const end = model.lastDay - model.peaks.firstDay + 1
  const silent = openHubs(model).filter((hub) => {
    const days = model.peaks.parcels[hub].subarray(Math.max(0, end - SILENT_DAYS), end)
    const isOnItsOwn = model.hubs[hub] !== undefined && model.hubs[hub].borrowedFrom === undefined
    return isOnItsOwn && days.length === SILENT_DAYS && !days.some((parcels) => parcels > 0)
  })
  if (silent.length === 0) return undefined
  return (
    `The history's last four weeks show no parcels at ${namesOf(model, silent)}. If a hub has closed, enter the date ` +
    'under "closes"; otherwise check that the export covers it.'
  )
}

function freakWarning({ network, evidence, lastDay }: DemandModel): string | undefined {
  const recent = evidence.freakDays.filter(({ day }) => day > lastDay - RECENT_DAYS)
  if (recent.length === 0) return undefined
  const described = [...new Set(recent.map(({ day }) => day))]
    .sort((a, b) => b - a)
    .map((day) => {
      const [{ hub, parcels, usual }, ...others] = recent.filter((freak) => freak.day === day)
      const where =
        others.length > 0
          ? counted(others.length + 1, 'hub')
          : `${network.hubs[hub].name} (${counted(Math.round(parcels), 'parcel')} against the usual ${Math.round(usual).toLocaleString('en-US')})`
      return `${dateOf(day)} at ${where}`
    })
  return `Freak days count for little in the forecast: ${listSome(described)}. If one will recur, enter it as an event.`
}

/**
 * A hub was full on a day when one more parcel would not have fitted its modules. One such day may be chance, and days
 * well above it show that the hub had more modules then, or that its history counts what overflowed.
 */
function fullWarning(model: DemandModel): string | undefined {
  const { network, peaks } = model
  const full = openHubs(model).flatMap((hub) => {
    const { name, modules } = network.hubs[hub]
    const room = inParcels(modules * network.settings.module_m3, network)
    const recent = peaks.parcels[hub].subarray(-RECENT_DAYS)
    const days = recent.filter((parcels) => parcels > 0 && Math.abs(parcels - room) < 1).length
    return days > Math.max(1, recent.filter((parcels) => parcels >= room + 1).length) ? [{ name, days }] : []
  })
  if (full.length === 0) return undefined
  const places = full.sort((a, b) => b.days - a.days).map(({ name, days }) => `${name} (${counted(days, 'day')})`)
  return (
    `${listSome(places)} ${full.length === 1 ? 'was' : 'were'} full in the history's last eight weeks. Parcels that ` +
    'were turned away are not in the history, so demand there may be higher than forecast.'
  )
}
