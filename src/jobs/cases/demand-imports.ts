/** Imports of history and scenarios, as jobs describe them and pass their blocks on. */
import { summariseHistory } from '../../demand/history/history'
import { dateOf, dayOf, type IsoDate, type Week } from '../../model/calendar'
import type { Handover, PlanToFollow } from '../../model/handover'
import { countRecords, exportsOf, type ExportFacts, type HistoryBlock } from '../../model/history-blocks'
import type { SavedMapping } from '../../model/import-mapping'
import { msg, type Message } from '../../model/message'
import type { Problem } from '../../model/problems'
import type { Scenarios, ScenarioWeek } from '../../model/scenarios'
import type { NetworkTables } from '../../model/tables'

export interface DemandImport {
  readonly file: string
  readonly kind: 'history' | 'scenarios'
  readonly summary: Message
  /** Null for a list of refusals, which makes the history no longer. */
  readonly firstDay: IsoDate | null
  readonly lastDay: IsoDate | null
  readonly exportId?: string
  /** A file of history has one for each source. */
  readonly exports?: readonly (ExportFacts & { readonly exportId: string })[]
  readonly blocks: readonly Block[]
}

/** A job's result leaves the blocks out. They go ahead as events, one a message, each with its import's place. */
export type DemandHeading = Omit<DemandImport, 'blocks'>
export interface BlockEvent {
  readonly place: number
  readonly block: Block
}

/** Of one file's blocks. Undefined if nothing arrived in it, and nothing was refused. */
export function historyImport(blocks: readonly HistoryBlock[]): DemandImport | undefined {
  if (blocks.length === 0) return undefined
  const exports = exportsOf(blocks).map(([{ exportId, carrier, coversFrom, coversTo }]) => ({
    exportId,
    carrier,
    coversFrom,
    coversTo,
  }))
  const exportId = exports.map((each) => each.exportId).join()
  const content = { file: blocks[0].source, kind: 'history', exportId, exports, blocks } as const
  const size = { records: countRecords(blocks), hubs: new Set(blocks.flatMap(({ hubs }) => hubs)).size }
  if (blocks.every(({ shape }) => shape === 'refusals')) {
    return { ...content, summary: msg('exports.refusals-summary', size), firstDay: null, lastDay: null }
  }
  const history = summariseHistory(blocks)
  if (!history) return undefined
  const days = { firstDay: history.firstDate, lastDay: history.lastDate }
  return { ...content, ...days, summary: msg('case-input.history-summary', { ...size, ...days }) }
}

export function scenarioImport(file: string, { names, weeks }: Scenarios, hubs: readonly string[]): DemandImport {
  const [firstDay, lastDay] = [weeks[0].week, dateOf(dayOf(weeks.at(-1)!.week) + 6)]
  const summary = msg('case-input.scenarios-summary', { scenarios: names.length, weeks: weeks.length, from: firstDay })
  // Copied, since shared memory cannot leave its process.
  const blocks = weeks.map(({ volumeM3, pickups, deliveries, sizeParcels, ...week }) => {
    const copies = { volumeM3: volumeM3.slice(), pickups: pickups.slice(), deliveries: deliveries.slice() }
    return { ...week, names, hubs, ...copies, ...(sizeParcels && { sizeParcels: sizeParcels.slice() }) }
  })
  return { file, kind: 'scenarios', summary, firstDay, lastDay, blocks }
}

/** In the job. */
export async function sendBlocks(
  imports: readonly DemandImport[],
  report: (event: BlockEvent) => Promise<void>,
): Promise<DemandHeading[]> {
  const headings: DemandHeading[] = []
  for (const [place, { blocks, ...heading }] of imports.entries()) {
    for (const block of blocks) await report({ place, block })
    headings.push(heading)
  }
  return headings
}

/** In the process that launched it. */
export function withBlocks(headings: readonly DemandHeading[], events: readonly BlockEvent[]): DemandImport[] {
  return headings.map((heading, at) => ({
    ...heading,
    blocks: events.flatMap(({ place, block }) => (place === at ? [block] : [])),
  }))
}

/** A week of imported scenarios, with the hubs that its arrays are in the order of. */
export interface ScenarioBlock extends ScenarioWeek {
  readonly names: readonly string[]
  readonly hubs: readonly string[]
}

export type Block = HistoryBlock | ScenarioBlock

/** A network as a job hands it over. */
export interface FoundNetwork {
  readonly name: string
  readonly tables: NetworkTables
  readonly demand: readonly DemandHeading[]
  readonly mappings: readonly SavedMapping[]
  readonly warnings: readonly Problem[]
  /** Of an exported case. `firstWeek` and `carried` are given while its demand has not moved past them. */
  readonly handover?: Omit<Handover, 'plan' | 'first_week'>
  readonly firstWeek?: Week
  readonly carried?: PlanToFollow
}
