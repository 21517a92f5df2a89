/** The exports in an import of history: their sources and stretches, and corrections to those. */
import { setImmediate } from 'node:timers/promises'
import type { CheckedRequest } from '../../api/contract'
import type { ExportView, StoredExportView } from '../../api/imports'
import { coverageOf } from '../../demand/history/history'
import { historyImport, type DemandImport } from '../../jobs/cases/demand-imports'
import { dateOf, dayOf, MINUTES_PER_DAY, weekOf } from '../../model/calendar'
import { countRecords, exportsOf, sourceKey, type ExportFacts, type HistoryBlock } from '../../model/history-blocks'
import { msg } from '../../model/message'
import { withFacts, type StoredExport, type StoredImport } from '../../store/imports'
import { demandOf, recordOf } from '../networks/current'
import { perWorkspace, write, type Context } from '../service/context'
import { badField, found } from '../service/failures'

/** A stretch may reach this far past an export's rows. Any further is a mistyped date, and would pass for a lull. */
const MAX_DAYS_WITHOUT_ROWS = 31

export function historyBlocks({ store }: Context, { id }: StoredImport): HistoryBlock[] {
  return [...store.imports.blocks<HistoryBlock>(id)]
}

/** The empty name stands for exports that name no source. */
export function sourcesOf(imports: readonly Pick<StoredImport, 'exports'>[]): string[] {
  return [...new Set(imports.flatMap(({ exports }) => exports.map(({ carrier = '' }) => carrier)))]
}

/** A name that differs from a known one only in case or punctuation is that one. */
export function spelledAsKnown(source: string, known: readonly string[]): string {
  return known.find((name) => sourceKey(name) === sourceKey(source)) ?? source
}

export function describeExports(blocks: readonly HistoryBlock[]): ExportView[] {
  const covered = new Map(coverageOf(blocks).map((each) => [each.exportId, each]))
  return exportsOf(blocks).map((own) => {
    const { exportId, carrier = '', coversFrom = null, coversTo = null, shape } = own[0]
    const { from = null, to = null } = covered.get(exportId) ?? {}
    const records = countRecords(own)
    return { exportId, source: carrier, from, to, coversFrom, coversTo, records, isRefusals: shape === 'refusals' }
  })
}

function refuseBadStretch(blocks: readonly HistoryBlock[], { coversFrom, coversTo }: ExportFacts): void {
  let [first, last] = [Infinity, -Infinity]
  for (const { time } of blocks) {
    for (const minute of time) {
      if (minute < first) first = minute
      if (minute > last) last = minute
    }
  }
  const [from, to] = [first, last].map((minute) => dateOf(Math.floor(minute / MINUTES_PER_DAY)))
  const earliest = dateOf(dayOf(from) - MAX_DAYS_WITHOUT_ROWS)
  const latest = dateOf(dayOf(to) + MAX_DAYS_WITHOUT_ROWS)
  if (coversFrom && (coversFrom < earliest || coversFrom > to)) {
    throw badField('coversFrom', msg('exports.day-out-of-range', { from, to, min: earliest, max: to }))
  }
  const min = coversFrom && coversFrom > from ? coversFrom : from
  if (coversTo && (coversTo < min || coversTo > latest)) {
    throw badField('coversTo', msg('exports.day-out-of-range', { from, to, min, max: latest }))
  }
}

/** The import as it would have been read with these facts. */
export function restated(blocks: readonly HistoryBlock[], exports: readonly StoredExport[]): DemandImport {
  for (const facts of exports.filter(({ coversFrom, coversTo }) => coversFrom ?? coversTo)) {
    refuseBadStretch(
      blocks.filter(({ exportId }) => exportId === facts.exportId),
      facts,
    )
  }
  const demand = historyImport(blocks.map((block) => withFacts(block, exports)))
  if (!demand) throw badField('coversFrom', msg('exports.no-arrivals'))
  return demand
}

/** Within the caller's transaction. Changes the facts of a network's exports. */
export function correctExports(
  context: Context,
  networkId: number,
  correct: (facts: StoredExport) => StoredExport,
): void {
  for (const record of demandOf(context, networkId).historyImports) {
    const exports = record.exports.map(correct)
    const differs = (fact: keyof ExportFacts): boolean =>
      exports.some((each, at) => (each[fact] ?? '') !== (record.exports[at][fact] ?? ''))
    const isRedated = differs('coversFrom') || differs('coversTo')
    if (!isRedated && !differs('carrier')) continue
    const { summary, firstDay, lastDay } = isRedated ? restated(historyBlocks(context, record), exports) : record
    context.store.imports.correct(record, { exports, summary, firstDay, lastDay })
  }
}

/**
 * Imports from before the schema step `5-sources` took a part of a day for their last day. That skips a week where it is
 * a Monday, and only the rows can tell, which a migration does not read.
 */
export function redateMondayEnds(context: Context): void {
  for (const { id } of context.store.networks.list()) {
    const { history, historyImports } = demandOf(context, id)
    if (!history || weekOf(history.to) !== history.to) continue
    for (const record of historyImports.filter(({ lastDay }) => lastDay === history.to)) {
      const lastDay = historyImport(historyBlocks(context, record))?.lastDay
      if (lastDay && lastDay !== record.lastDay) context.store.imports.setLastDay(record.id, lastDay)
    }
  }
}

export function correctExport(context: Context, request: CheckedRequest<'correctExport'>): void {
  const { networkId, exportId, coversFrom, coversTo, renamesSource } = request
  const { historyImports } = demandOf(context, recordOf(context, networkId).id)
  const isIt = (facts: StoredExport): boolean => facts.exportId === exportId
  const { exports: ofItsFile } = found(
    historyImports.find(({ exports }) => exports.some(isIt)),
    msg('missing.import'),
  )
  const before = ofItsFile.find(isIt)!
  const known = sourcesOf(historyImports).filter((name) => !renamesSource || name !== before.carrier)
  const carrier = spelledAsKnown(request.source, known)
  write(context, networkId, () =>
    correctExports(context, networkId, (facts) => {
      if (isIt(facts)) return { exportId, carrier, coversFrom, coversTo }
      // The arrivals and the refusals in one file share their source.
      const follows = renamesSource || ofItsFile.some((each) => each.exportId === facts.exportId)
      return follows && (facts.carrier ?? '') === (before.carrier ?? '') ? { ...facts, carrier } : facts
    }),
  )
}

/** A version of an import never changes, so its blocks are read once. */
const described = perWorkspace(() => new Map<number, ExportView[]>())

export async function listExports(
  context: Context,
  { networkId }: CheckedRequest<'listExports'>,
): Promise<StoredExportView[]> {
  const kept = described(context)
  const views: StoredExportView[] = []
  for (const record of demandOf(context, recordOf(context, networkId).id).historyImports.toReversed()) {
    if (!kept.has(record.id)) {
      kept.set(record.id, describeExports(historyBlocks(context, record)))
      await setImmediate()
    }
    views.push(...kept.get(record.id)!.map((view) => ({ ...view, importId: record.originId, file: record.file })))
  }
  return views
}
