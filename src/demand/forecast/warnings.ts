/** What a planner should know before trusting a forecast, a sentence or two each. */
import { groups, mean, range } from 'd3-array'
import { dateOf } from '../../model/calendar'
import type { HistoryFindings } from '../../model/history-findings'
import { msg, someOf, type Message } from '../../model/message'
import { isEverywhere } from '../../model/yearly-events'
import type { DemandModel } from './demand-model'
import { openingsOf } from './openings'
import { isKnown } from './statistics'
import { WEEKS_PER_YEAR } from './yearly-season'

const RECENT_DAYS = 56
const SHORT_DAYS = 28
const SILENT_DAYS = 28
/** A week's wait is usual: Friday's export plans the week after next. */
const STALE_DAYS = 14
/** A hub has fallen if its last week is under this share of both its forecast and its quarter, by so many parcels a day. */
const FALL = { share: 0.5, parcels: 5, minDays: 4, usualDays: 91 }

export function forecastWarnings(model: DemandModel, findings: HistoryFindings): Message[] {
  return [lengthWarning, staleWarning, yearWarning, gapWarning, newHubWarning, silentWarning, fallWarning, freakWarning]
    .map((warningOf) => warningOf(model, findings))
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

function namesOf({ network }: DemandModel, hubs: readonly number[]): Message {
  return someOf(hubs.map((hub) => network.hubs[hub].name))
}

function lengthWarning(model: DemandModel): Message | undefined {
  const { length } = knownDays(model)
  return length < SHORT_DAYS ? msg('forecast-warning.short', { days: length }) : undefined
}

function staleWarning({ from, lastDay }: DemandModel): Message | undefined {
  if (from - lastDay <= STALE_DAYS) return undefined
  return msg('forecast-warning.stale', { last: dateOf(lastDay), days: from - lastDay })
}

function yearWarning(model: DemandModel): Message | undefined {
  if (model.lastDay - model.peaks.firstDay - knownDays(model)[0] + 1 >= 7 * WEEKS_PER_YEAR) return undefined
  const hasYearlyPeak = model.network.events.some((event) => event.repeats && event.factor > 1 && isEverywhere(event))
  return hasYearlyPeak ? undefined : msg('forecast-warning.under-a-year')
}

function gapWarning(model: DemandModel): Message | undefined {
  const known = knownDays(model)
  const last = known[known.length - 1]
  const missing = range(RECENT_DAYS)
    .map((day) => last - RECENT_DAYS + day)
    .filter((day) => day > known[0] && !known.includes(day))
  if (missing.length === 0) return undefined
  const dates = missing.map((day) => msg('date', { date: dateOf(model.peaks.firstDay + day) }))
  return msg('forecast-warning.gaps', { days: missing.length, dates: someOf(dates) })
}

function newHubWarning(model: DemandModel): Message | undefined {
  const guessed = openHubs(model).filter((hub) => model.hubs[hub]?.isGuessed)
  return guessed.length > 0 ? msg('forecast-warning.new-hubs', { hubs: namesOf(model, guessed) }) : undefined
}

/** For the hubs whose lack of parcels is not named as a silence: their rate is too low to tell, or no export has them. */
function silentWarning(model: DemandModel, { silences }: HistoryFindings): Message | undefined {
  const named = new Set(silences.filter(({ isOngoing }) => isOngoing).map(({ hubId }) => hubId))
  const end = model.lastDay - model.peaks.firstDay + 1
  const silent = openHubs(model).filter((hub) => {
    if (named.has(model.network.hubs[hub].id)) return false
    const days = model.peaks.parcels[hub].subarray(Math.max(0, end - SILENT_DAYS), end)
    const isOnItsOwn = model.hubs[hub] !== undefined && model.hubs[hub].borrowedFrom === undefined
    return isOnItsOwn && days.length === SILENT_DAYS && !days.some((parcels) => parcels > 0)
  })
  return silent.length > 0 ? msg('forecast-warning.silent-hubs', { hubs: namesOf(model, silent) }) : undefined
}

/** For the hubs whose forecast does not yet believe a steep fall. */
function fallWarning(model: DemandModel): Message | undefined {
  const end = model.lastDay - model.peaks.firstDay + 1
  const fallen = openHubs(model).filter((hub) => {
    const { parcels, factors } = model.cleaned.withFalls[hub]
    const latest = (days: number): number[] =>
      range(Math.max(0, end - days), end)
        .map((day) => parcels[day] / factors[day])
        .filter(isKnown)
    const week = latest(7)
    if (week.length < FALL.minDays) return false
    const usual = Math.min(model.hubs[hub]?.means[0] ?? 0, mean(latest(FALL.usualDays))!)
    return mean(week)! < Math.min(FALL.share * usual, usual - FALL.parcels)
  })
  return fallen.length > 0 ? msg('forecast-warning.fallen-hubs', { hubs: namesOf(model, fallen) }) : undefined
}

function freakWarning({ network, cleaned, lastDay }: DemandModel): Message | undefined {
  const recent = cleaned.freakDays.filter(({ day }) => day > lastDay - RECENT_DAYS)
  if (recent.length === 0) return undefined
  const latestFirst = groups(recent, ({ day }) => day).sort(([a], [b]) => b - a)
  const days = latestFirst.map(([day, freaks]) => {
    const date = dateOf(day)
    if (freaks.length > 1) return msg('forecast-warning.freak-at-hubs', { date, hubs: freaks.length })
    const [parcels, usual] = [freaks[0].parcels, freaks[0].usual].map(Math.round)
    return msg('forecast-warning.freak-at-hub', { date, hub: network.hubs[freaks[0].hub].name, parcels, usual })
  })
  return msg('forecast-warning.freak-days', { days: someOf(days) })
}
