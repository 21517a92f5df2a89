/** The job behind the questions that This week asks. It is sent the network's history in parts, and forecasts nothing. */
import type { Findings, ParcelsWhileClosed } from '../../api/findings'
import { comingPeaks } from '../../demand/forecast/coming-peaks'
import { withTurnedAway } from '../../demand/full-hubs/turned-away'
import { demandHistory, summariseHistory } from '../../demand/history/history'
import { dateOf, dayOf, MINUTES_PER_DAY, type Day, type Week } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { HistoryFindings } from '../../model/history-findings'
import { completeNetwork, type Hub } from '../../model/network'
import type { NetworkTables } from '../../model/tables'
import type { JobContext } from '../protocol'
import { historyIn } from './load-case'

export function findingsJob(
  { tables, from }: { readonly tables: NetworkTables; readonly from: Week },
  { parts }: JobContext,
): Pick<HistoryFindings, 'unusedHubs'> & Omit<Findings, 'unopenedSites'> {
  const [network, blocks] = [completeNetwork(tables), historyIn(parts)]
  const history = demandHistory(blocks, network)
  const restored = withTurnedAway(network, history)
  const { silences, stoppedHubs, lateSources, stoppedSources, unusedHubs } = history.findings
  return {
    silences: [
      ...silences.map((silence) => ({ ...silence, isTakenAsQuiet: false })),
      ...stoppedHubs.map((silence) => ({ ...silence, isTakenAsQuiet: true })),
    ].sort((a, b) => b.to.localeCompare(a.to)),
    lateSources: [
      ...lateSources.map((source) => ({ ...source, hasStopped: false })),
      ...stoppedSources.map((source) => ({ ...source, hasStopped: true })),
    ],
    unusedHubs,
    gaps: summariseHistory(blocks)?.gaps ?? [],
    parcelsWhileClosed: network.hubs.flatMap((hub) => parcelsWhileClosed(hub, blocks)),
    maybeFullHubs: restored.turnedAway.flatMap(({ hub, isInDoubt }) => (isInDoubt ? network.hubs[hub].id : [])),
    peaks: comingPeaks(network, restored, from),
  }
}

function parcelsWhileClosed(
  { id, opens, closes, closures = [] }: Hub,
  blocks: readonly HistoryBlock[],
): ParcelsWhileClosed[] {
  if (!opens && !closes && closures.length === 0) return []
  const days = daysWithArrivals(id, blocks)
  const spanOf = (field: ParcelsWhileClosed['field'], outside: readonly Day[]): ParcelsWhileClosed[] =>
    outside.length > 0 ? [{ hubId: id, field, from: dateOf(outside[0]), to: dateOf(outside.at(-1)!) }] : []
  return [
    ...spanOf('opens', opens ? days.filter((day) => day < dayOf(opens)) : []),
    ...closures.flatMap(({ from, to }) =>
      spanOf(
        'closures',
        days.filter((day) => dayOf(from) <= day && day <= dayOf(to)),
      ),
    ),
    ...spanOf('closes', closes ? days.filter((day) => day > dayOf(closes)) : []),
  ]
}

/** In order. */
function daysWithArrivals(hubId: string, blocks: readonly HistoryBlock[]): Day[] {
  const days = new Set<Day>()
  for (const { shape, hubs, hubStarts, time, parcels, pickups, deliveries, volumeM3 } of blocks) {
    const hub = hubs.indexOf(hubId)
    if (hub < 0 || shape === 'refusals') continue
    for (let at = hubStarts[hub]; at < hubStarts[hub + 1]; at++) {
      const hasArrivals = shape !== 'counts' || [parcels, pickups, deliveries, volumeM3].some((column) => column?.[at])
      if (hasArrivals) days.add(Math.floor(time[at] / MINUTES_PER_DAY))
    }
  }
  return [...days].sort((a, b) => a - b)
}
