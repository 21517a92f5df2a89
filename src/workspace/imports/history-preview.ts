/** What a file of history adds to a network, and which source it is from. */
import { max, range } from 'd3-array'
import type { CheckedRequest } from '../../api/contract'
import type { HistoryChanges, SourceQuestion } from '../../api/imports'
import { sourceDoubt } from '../../demand/history/source-doubt'
import type { DemandImport } from '../../jobs/cases/demand-imports'
import { dayOf } from '../../model/calendar'
import type { HistoryBlock } from '../../model/history-blocks'
import type { ImportProblem } from '../../model/import-mapping'
import { msg, someOf, type Message } from '../../model/message'
import { fold } from '../../model/sheet-text'
import type { StoredImport } from '../../store/imports'
import type { Context } from '../service/context'
import { describeExports, historyBlocks, restated, sourcesOf, spelledAsKnown } from './exports'

interface HistoryFile extends Pick<CheckedRequest<'previewImport'>, 'corrections' | 'earlierSource'> {
  readonly demand: DemandImport
  /** The network's imports of history so far. */
  readonly earlier: readonly StoredImport[]
  /** The sources that files like this one have come from. */
  readonly usualSources: ReadonlySet<string>
  readonly hasSourceColumn: boolean
}

interface HistoryPreview {
  readonly demand: DemandImport
  readonly changes: HistoryChanges
  readonly sourceQuestion: SourceQuestion | null
  /** The name that the earlier exports without one are to get. */
  readonly earlierSource?: string
  readonly problems: readonly ImportProblem[]
}

const overlap = (a: Pick<StoredImport, 'firstDay' | 'lastDay'>, b: typeof a): boolean =>
  a.firstDay !== null && b.firstDay !== null && a.firstDay <= b.lastDay! && b.firstDay <= a.lastDay!

export function previewHistory(context: Context, file: HistoryFile): HistoryPreview {
  const { earlier, corrections, hasSourceColumn } = file
  const all = sourcesOf(earlier)
  const known = all.filter(Boolean)
  let doubt: Message | undefined
  const asRead = file.demand.exports!
  const exports = asRead.map((read, place) => {
    // The arrivals and the refusals in one file share their source.
    const { source = read.carrier } =
      corrections.findLast((each) => each.source !== undefined && asRead[each.place]?.carrier === read.carrier) ?? {}
    const { coversFrom, coversTo } = { ...read, ...corrections.find((each) => each.place === place) }
    const inferred =
      source === undefined
        ? inferSource(context, file, asRead.find(({ carrier }) => carrier === read.carrier)!.exportId)
        : { source }
    doubt ??= inferred.doubt
    const carrier = inferred.source && spelledAsKnown(inferred.source, known)
    return { exportId: read.exportId, carrier, coversFrom, coversTo }
  })
  const demand = restated(file.demand.blocks as HistoryBlock[], exports)

  // A planner who names a new source knows whose the earlier exports are. A column may only split what they held together.
  const named = sourcesOf([{ exports }]).filter(Boolean)
  const isNewName = !hasSourceColumn && named.some((source) => !known.includes(source))
  const needsEarlier = isNewName && all.includes('') && file.earlierSource === undefined
  const earlierSource =
    all.includes('') && file.earlierSource ? spelledAsKnown(file.earlierSource, [...known, ...named]) : undefined
  const question = doubt ?? (needsEarlier ? msg('exports.ask-earlier', { sources: someOf(named) }) : undefined)
  const sourceQuestion = question && {
    known: [...new Set([...known, ...named])],
    asksOwn: doubt !== undefined,
    hasUnnamed: all.includes(''),
  }
  return {
    demand,
    earlierSource,
    sourceQuestion: sourceQuestion ?? null,
    changes: historyChanges(demand, earlier, earlierSource),
    problems: question ? [{ severity: 'question', file: demand.file, option: 'source', message: question }] : [],
  }
}

/**
 * The source of an export that names none: that of the same export imported before, the one in the file's name, or the
 * only one that such files have come from. Its overlap with that source's other exports must bear it out.
 */
function inferSource(
  context: Context,
  { demand, earlier, usualSources }: HistoryFile,
  exportId: string,
): { source?: string; doubt?: Message } {
  const twin = earlier.flatMap(({ exports }) => exports).find((each) => each.exportId === exportId)
  if (twin) return { source: twin.carrier }
  const known = sourcesOf(earlier).filter(Boolean)
  const wordsOf = (text: string): string =>
    ` ${text
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, ' ')
      .trim()} `
  const inName = known.filter((name) => fold(name).length > 1 && wordsOf(demand.file).includes(wordsOf(name)))
  const likely = inName.length > 0 ? inName : usualSources.size > 0 || known.length > 0 ? [...usualSources] : ['']
  if (likely.length !== 1) return { doubt: msg('exports.ask-source') }

  const [source] = likely
  const unnamed = (block: HistoryBlock): HistoryBlock => ({ ...block, carrier: undefined })
  const ofSource = earlier
    .filter((record) => overlap(record, demand) && sourcesOf([record]).includes(source))
    .flatMap((record) => historyBlocks(context, record).filter(({ carrier = '' }) => carrier === source))
  const own = (demand.blocks as HistoryBlock[]).filter((block) => block.exportId === exportId)
  const clash = sourceDoubt(ofSource.map(unnamed), own)
  if (!clash) return { source: source || undefined }
  return { doubt: msg('exports.ask-overlap', { file: clash.files[0], from: clash.from, to: clash.to }) }
}

function historyChanges(demand: DemandImport, earlier: readonly StoredImport[], earlierSource = ''): HistoryChanges {
  const blocks = demand.blocks as HistoryBlock[]
  const { firstDay, lastDay } = demand
  const own = sourcesOf([{ exports: demand.exports! }])
  const sourcesIn = (record: StoredImport): string[] => sourcesOf([record]).map((source) => source || earlierSource)
  const dated = firstDay === null ? [] : earlier.filter((record) => record.firstDay !== null)
  const spans = dated
    .filter((record) => sourcesIn(record).some((source) => own.includes(source)))
    .map((record) => ({ first: dayOf(record.firstDay!), last: dayOf(record.lastDay!) }))
  const days = firstDay === null ? [] : range(dayOf(firstDay), dayOf(lastDay!) + 1)
  const others = dated.filter((record) => overlap(record, demand)).flatMap(sourcesIn)
  return {
    kind: 'history',
    from: firstDay,
    to: lastDay,
    hubCount: new Set(blocks.flatMap(({ hubs }) => hubs)).size,
    overlapDays: days.filter((day) => spans.some(({ first, last }) => first <= day && day <= last)).length,
    gapDays: spans.length > 0 ? Math.max(0, days[0] - 1 - max(spans, ({ last }) => last)!) : 0,
    addsToOthers: others.some((source) => source !== '' && !own.includes(source)),
    exports: describeExports(blocks),
    knownSources: sourcesOf(earlier).filter(Boolean),
    earlierSource: earlierSource || null,
  }
}
