/** History and scenarios summarised for charts: plain data that survives JSON, in parcels held at once. */
import { max, mean, range } from 'd3-array'
import { dateOf, dayOf, type IsoDate, type Week } from '../../model/calendar'
import type { DemandHistory } from '../history/demand-history'
import type { Band } from '../../model/forecast-figures'
import type { Network } from '../../model/network'
import type { Scenarios, ScenarioWeek } from '../../model/scenarios'
import { dailyPeaks, inParcels, lastKnownDay } from './daily-peaks'
import type { FreakDay } from './freak-days'
import { bandOf, PastPlaces, scenarioPeaks, toTenth } from './place-peaks'

export interface PlaceSummary {
  /** Each day's peak, from `firstDay` on. Null is unknown, which is not the same as none. */
  readonly history: { readonly firstDay: IsoDate; readonly peaks: readonly (number | null)[] } | null
  /** The highest of the history's last four weeks. */
  readonly recentPeak: number | null
  /** Each day's peak. */
  readonly forecast: readonly (Band & { readonly date: IsoDate })[]
  /** Each week's peak. */
  readonly forecastWeeks: readonly (Band & { readonly week: Week })[]
  /**
   * Mean parcels held, as `parcels[weekday][column]`, with Monday first and each column `hours` wide: over the history's
   * last eight weeks, or with no history over the scenarios' first.
   */
  readonly heatMap: { readonly hours: number; readonly parcels: readonly (readonly (number | null)[])[] }
  /** At any of the place's hubs. */
  readonly freakDays: readonly { date: IsoDate; hubId: string; parcels: number; usual: number }[]
}

/** Hubs and cells are in the network's order. A group's peak is of what its hubs hold together. */
export interface DemandSummary {
  readonly hubs: readonly PlaceSummary[]
  readonly cells: readonly PlaceSummary[]
  readonly network: PlaceSummary
}

const HEAT_MAP_DAYS = 56
const RECENT_DAYS = 28

/**
 * The second argument may be a `Forecast`, or imported scenarios. Scenarios count alike, whatever their weights.
 * `hourly` is the recent history hour by hour, for the heat map of a network that is planned in longer periods.
 */
export function summariseDemand(
  network: Network,
  { scenarios, freakDays = [] }: { scenarios: Scenarios; freakDays?: readonly FreakDay[] },
  history?: DemandHistory,
  hourly?: DemandHistory,
): DemandSummary {
  const pastOf = history && summariser(network, history)
  const hourlyOf = hourly && summariser({ ...network, settings: { ...network.settings, period_hours: 1 } }, hourly)
  const summarise = (hubs: readonly number[]): PlaceSummary => ({
    ...(pastOf?.(hubs) ?? { history: null, recentPeak: null, heatMap: expectedHeat(network, scenarios, hubs) }),
    ...(hourlyOf && { heatMap: hourlyOf(hubs).heatMap }),
    ...futureOf(network, scenarios, hubs),
    freakDays: freakDays
      .filter(({ hub }) => hubs.includes(hub))
      .map(({ hub, day, parcels, usual }) => ({
        date: dateOf(day),
        hubId: network.hubs[hub].id,
        parcels: toTenth(parcels),
        usual: toTenth(usual),
      })),
  })
  return {
    hubs: network.hubs.map((_, hub) => summarise([hub])),
    cells: network.cells.map((cell) => summarise(cell.hubs)),
    network: summarise(range(network.hubs.length)),
  }
}

type PastSummary = Pick<PlaceSummary, 'history' | 'recentPeak' | 'heatMap'>

function summariser(network: Network, history: DemandHistory): ((hubs: readonly number[]) => PastSummary) | undefined {
  const peaks = dailyPeaks(network, history)
  if (lastKnownDay(peaks) === -Infinity) return undefined
  const places = new PastPlaces(network, history, peaks)
  const days = range(lastKnownDay(peaks) - peaks.firstDay + 1).slice(history.firstDay - peaks.firstDay)
  return (hubs) => {
    const daily = days.map((day) => places.peakOn(hubs, day))
    const parcels = range(7).map((weekday) => {
      const alike = days.slice(-HEAT_MAP_DAYS).filter((day) => day % 7 === weekday)
      const known = alike.map((day) => places.periodsOn(hubs, day)).filter((periods) => periods !== undefined)
      return range(24 / history.periodHours).map((period) =>
        known.length === 0 ? null : toTenth(mean(known, (periods) => periods[period])!),
      )
    })
    return {
      history: { firstDay: dateOf(history.firstDay), peaks: daily },
      recentPeak: max(daily.slice(-RECENT_DAYS), (peak) => peak) ?? null,
      heatMap: { hours: history.periodHours, parcels },
    }
  }
}

function futureOf(
  network: Network,
  { names, weeks }: Scenarios,
  hubs: readonly number[],
): Pick<PlaceSummary, 'forecast' | 'forecastWeeks'> {
  const peaks = weeks.map((week) => scenarioPeaks(network, week, names.length, hubs))
  return {
    forecast: weeks.flatMap(({ week }, at) =>
      peaks[at].map((day, weekday) => ({ date: dateOf(dayOf(week) + weekday), ...bandOf([day]) })),
    ),
    forecastWeeks: weeks.map(({ week }, at) => ({ week, ...bandOf(peaks[at]) })),
  }
}

function expectedHeat(network: Network, { names, weeks }: Scenarios, hubs: readonly number[]): PlaceSummary['heatMap'] {
  const hours = network.settings.period_hours
  const parcels = range(7).map(() => range(24 / hours).map(() => 0))
  const { periodStarts, volumeM3 }: ScenarioWeek = weeks[0]
  periodStarts.forEach((start, period) => {
    let volume = 0
    for (let scenario = 0; scenario < names.length; scenario++) {
      for (const hub of hubs) volume += volumeM3[(scenario * periodStarts.length + period) * network.hubs.length + hub]
    }
    parcels[Math.floor(start / 24)][Math.floor((start % 24) / hours)] = toTenth(
      inParcels(volume / names.length, network),
    )
  })
  return { hours, parcels }
}
