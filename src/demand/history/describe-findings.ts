import type { HistoryFindings } from '../../model/history-findings'
import { msg, someOf, type Message } from '../../model/message'

/** What a plan assumed where its history leaves something open, a sentence each. */
export function describeFindings(
  { silences, lateSources }: HistoryFindings,
  hubs: readonly { readonly id: string; readonly name: string }[],
): Message[] {
  const names = new Map(hubs.map(({ id, name }) => [id, name]))
  const latestFirst = silences.toSorted((a, b) => b.to.localeCompare(a.to))
  const spells = latestFirst.map(({ hubId, carrier, from, to }) =>
    msg('history.silence', {
      hub: names.get(hubId) ?? hubId,
      hasSource: carrier !== undefined,
      source: carrier ?? '',
      days: msg('history-file.days', { from, to, isOneDay: from === to }),
    }),
  )
  return [
    ...(spells.length > 0 ? [msg('history.silences', { spells: someOf(spells) })] : []),
    ...lateSources.map(({ carrier, lastDate }) =>
      msg('history.late-source', { hasSource: carrier !== undefined, source: carrier ?? '', lastDate }),
    ),
  ]
}
