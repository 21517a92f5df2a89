import type { HistoryFindings, LateSource, Silence } from '../../model/history-findings'
import { msg, someOf, type Message } from '../../model/message'

/** What a plan assumed where its history leaves something open, a sentence each. */
export function describeFindings(
  findings: HistoryFindings,
  hubs: readonly { readonly id: string; readonly name: string }[],
): Message[] {
  const { silences, stoppedHubs, lateSources, stoppedSources, lastWholeDate, parcelsTakenAsLeft } = findings
  const { sources, repeatedSources = [], estimatedDays } = findings
  const nameOf = (source: string): Message => msg('history.source-name', { hasSource: source !== '', source })
  const all = (some: readonly string[]): Message => someOf(some.map(nameOf), Infinity)
  const names = new Map(hubs.map(({ id, name }) => [id, name]))
  const describe = ({ hubId, carrier, from, to }: Silence): Message =>
    msg('history.silence', {
      hub: names.get(hubId) ?? hubId,
      hasSource: carrier !== undefined,
      source: carrier ?? '',
      days: msg('history-file.days', { from, to, isOneDay: from === to }),
    })
  const latestFirst = (list: readonly Silence[]): Message =>
    someOf(list.toSorted((a, b) => b.to.localeCompare(a.to)).map(describe))
  const ending = ({ carrier, lastDate }: LateSource): Message =>
    msg('history.source-ends', { hasSource: carrier !== undefined, source: carrier ?? '', lastDate })
  return [
    ...(sources ? [msg('history.sources', { sources: all(sources) })] : []),
    ...repeatedSources.map(({ carrier, sameAs }) =>
      msg('history.repeated-source', { source: nameOf(carrier), others: all(sameAs), count: sameAs.length }),
    ),
    ...(estimatedDays ? [msg('history.estimated-days', { days: estimatedDays })] : []),
    ...(lastWholeDate ? [msg('history.part-day', { lastWholeDate })] : []),
    ...(parcelsTakenAsLeft ? [msg('history.taken-as-left', { count: parcelsTakenAsLeft })] : []),
    ...(silences.length > 0 ? [msg('history.silences', { spells: latestFirst(silences) })] : []),
    ...(stoppedHubs.length > 0 ? [msg('history.stopped-hubs', { spells: latestFirst(stoppedHubs) })] : []),
    ...lateSources.map((source) => msg('history.late-source', { ending: ending(source) })),
    ...stoppedSources.map((source) => msg('history.stopped-source', { ending: ending(source) })),
  ]
}
