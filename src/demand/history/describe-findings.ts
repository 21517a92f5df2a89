import { type HistoryFindings, type LateSource, type Silence, type SizeFindings } from '../../model/history-findings'
import { msg, someOf, type Message } from '../../model/message'

function describeSizes({ sized, unsized, measured, limits, unknownNames }: SizeFindings): Message[] {
  const each = Object.entries(limits).map(([size, m3]) => msg('doors.limit', { size, litres: 1000 * m3 }))
  return [
    sized > 0 && unsized > 0 && msg('doors.unsized', { count: unsized, share: unsized / (sized + unsized) }),
    sized === 0 && msg('doors.history-has-no-sizes'),
    unknownNames.length > 0 && msg('doors.unknown-names', { sizes: someOf(unknownNames) }),
    measured > 0 && msg('doors.measured', { count: measured, limits: someOf(each, Infinity) }),
  ].filter((line) => line !== false)
}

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
    ...(findings.sizes ? describeSizes(findings.sizes) : []),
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
