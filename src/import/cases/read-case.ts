import { deriveSettings } from '../../demand/derive-settings'
import { summariseHistory } from '../../demand/history/history'
import { weekOf, type Day, type IsoDate, type Week } from '../../model/calendar'
import type { Handover } from '../../model/handover'
import type { HistoryBlock } from '../../model/history-blocks'
import {
  inputErrorOf,
  NETWORK_TABLES,
  stopsImport,
  type NetworkTableName,
  type SavedMapping,
  type TableName,
} from '../../model/import-mapping'
import { msg } from '../../model/message'
import { describeProblem, InputError, type Problem } from '../../model/problems'
import type { Scenarios } from '../../model/scenarios'
import type { DerivedSettings, GivenSettings, RecordedSettings } from '../../model/settings'
import { NO_TABLES, type NetworkTables } from '../../model/tables'
import { checkHistory } from '../check-history'
import { checkTables } from '../check-tables'
import { chooseSheet, mappingInForce, type MappedSheet } from '../mapping/map-sheet'
import { toSaved } from '../mapping/saved'
import { forCase, type FilePlace } from '../problem-log'
import type { FileSource } from '../sheets/source'
import { readContent, withBetterGuess, type ContentRead } from '../tables/read-content'
import type { ReadingThreads } from '../tables/scenario-bytes'
import { openCaseFiles, type CaseFiles } from './case-source'
import { surelyEndsBefore } from './history-end'

export interface Case {
  readonly tables: NetworkTables
  readonly scenarios?: Scenarios
  readonly history?: HistoryBlock[]
  /** With `checksOutdated`: the history's last day, if that lies in or after the scenarios' first week. */
  readonly historyEndsOn?: IsoDate
  readonly handover?: Handover
  /** The handover's first week, while the demand can serve it and no history has reached it. */
  readonly firstWeek?: Week
  readonly warnings: Problem[]
  /** How each file was read, so that similar files are recognised later. */
  readonly mappings: SavedMapping[]
}

interface CaseOptions {
  /** These override the case's own. One that is undefined goes back to its default. */
  readonly settings?: GivenSettings
  /** What an earlier plan derived, to stand in place of what would be derived now. Empty leaves the paper's values. */
  readonly derived?: DerivedSettings
  /** Whether to find out if a history, which is otherwise not read, reaches into the scenarios' weeks. */
  readonly checksOutdated?: boolean
  /**
   * Which demand to read, of what the case has. `either` is the scenarios, or the history if there are none. The
   * caller says what is wrong if what it needs is absent.
   */
  readonly demand?: 'either' | 'scenarios' | 'history' | 'both' | 'none'
  /** The day from which the history will not be looked at, and so need not be warned of. */
  readonly before?: Day
  /** To share the reading of a large file of scenarios. */
  readonly threads?: ReadingThreads
}

/**
 * Reads a case from a folder or one workbook. Throws an InputError that names every fault in its tables. Where the
 * demand that is read is a history alone, unset settings are derived from it.
 */
export async function readCase(from: string | FileSource, options: CaseOptions = {}): Promise<Case> {
  const { demand = 'either' } = options
  const source = await openCaseFiles(from)
  const reading = new CaseReader(source, options.threads)
  const derived = Object.keys(options.derived ?? {}).length > 0 ? options.derived : undefined
  const settings = Object.entries({ ...source.settings, ...options.settings, derived }).filter(
    ([, value]) => value !== undefined,
  )
  let tables = await reading.readNetwork(Object.fromEntries(settings))
  const scenarios = ['either', 'scenarios', 'both'].includes(demand) ? await reading.readScenarios(tables) : undefined
  const needsHistory = demand === 'history' || demand === 'both' || (demand === 'either' && !scenarios)
  const history = needsHistory ? await reading.readHistory(tables) : undefined
  if (history && !scenarios && !options.derived) {
    const made = deriveSettings(tables, history, options.before)
    tables = made.tables
    reading.problems.push(...made.warnings)
  }
  if (history) reading.problems.push(...checkHistory(history, tables, options.before))
  reading.stopAtFaults()
  if (demand === 'either' && scenarios) reading.problems.push(...unusedEventsWarning(tables))
  const handover = await source.handover()
  const firstWeek = handover?.first_week && ifStillAhead(handover.first_week, scenarios, history)
  const historyEndsOn =
    scenarios && options.checksOutdated
      ? await reading.lastDaySince(firstWeek ?? scenarios.weeks[0].week, tables)
      : undefined
  return {
    tables,
    ...(scenarios && { scenarios }),
    ...(history && { history }),
    ...(historyEndsOn && { historyEndsOn }),
    ...(handover && { handover, firstWeek }),
    warnings: [...source.nearMisses, ...reading.problems],
    mappings: reading.mappings,
  }
}

/** Once newer demand has been put into an exported case, that sets the week again. */
function ifStillAhead(week: Week, scenarios?: Scenarios, history: readonly HistoryBlock[] = []): Week | undefined {
  if (scenarios) return scenarios.weeks.some((each) => each.week === week) ? week : undefined
  const lastDay = summariseHistory(history)?.lastDate
  return lastDay !== undefined && weekOf(lastDay) < week ? week : undefined
}

/** A case with scenarios makes no forecast, so what would have shaped one has no effect. */
function unusedEventsWarning({ events }: NetworkTables): Problem[] {
  if (events.length === 0) return []
  return [{ severity: 'warning', message: msg('case-file.events-unused') }]
}

class CaseReader {
  readonly problems: Problem[] = []
  readonly mappings: SavedMapping[] = []

  constructor(
    private readonly source: CaseFiles,
    private readonly threads?: ReadingThreads,
  ) {}

  async readNetwork(settings: RecordedSettings): Promise<NetworkTables> {
    let tables: NetworkTables = { ...NO_TABLES, settings }
    const origins = new Map<NetworkTableName, ContentRead[]>()
    for (const name of NETWORK_TABLES) {
      const parts = await this.readParts(name, name === 'hubs' ? undefined : tables)
      origins.set(name, parts)
      tables = { ...tables, [name]: parts.flatMap(rowsOf) }
      if (name === 'hubs' && parts.length === 0) throw new InputError(this.source.describeMissing(name))
    }
    // A row that could not be read would make every reference to it look wrong.
    this.stopAtFaults()
    const locate = (table: NetworkTableName, index: number, field: string): FilePlace => {
      for (const part of origins.get(table) ?? []) {
        if (index < rowsOf(part).length) return part.locate?.(index, field) ?? {}
        index -= rowsOf(part).length
      }
      return {}
    }
    this.problems.push(...checkTables(tables, locate))
    this.stopAtFaults()
    return tables
  }

  async readScenarios(tables: NetworkTables): Promise<Scenarios | undefined> {
    if ((await this.source.parts('scenarios')).length > 1) throw new InputError(msg('case-file.several-scenario-files'))
    const [part] = await this.readParts('scenarios', tables)
    this.stopAtFaults()
    return part?.content?.table === 'scenarios' ? part.content.scenarios : undefined
  }

  async readHistory(tables: NetworkTables): Promise<HistoryBlock[] | undefined> {
    const parts = await this.readParts('history', tables)
    this.stopAtFaults()
    const blocks = parts.flatMap(({ content }) => (content?.table === 'history' ? content.blocks : []))
    return blocks.length > 0 ? blocks : undefined
  }

  /**
   * The history's last day, unless it is before `week`. The plan makes no use of this history, so its faults stop
   * nothing.
   */
  async lastDaySince(week: Week, tables: NetworkTables): Promise<IsoDate | undefined> {
    try {
      if (await surelyEndsBefore(await this.source.parts('history'), week)) return undefined
      const lastDay = summariseHistory((await new CaseReader(this.source).readHistory(tables)) ?? [])?.lastDate
      return lastDay !== undefined && lastDay >= week ? lastDay : undefined
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const message = msg('case-file.history-unreadable', { cause: describeProblem(error.problems[0]) })
      this.problems.push({ severity: 'warning', message })
      return undefined
    }
  }

  private async readParts(table: TableName, network?: NetworkTables): Promise<ContentRead[]> {
    const parts: { sheet: MappedSheet; read: ContentRead }[] = []
    const readSheet = async (sheet: MappedSheet): Promise<(typeof parts)[number]> => {
      const read = await readContent({ ...sheet, threads: this.threads })
      return { sheet: read.reading ?? sheet, read }
    }
    for (const { mapping, open } of await this.source.parts(table)) {
      const sheet = await chooseSheet(await open(), { table, mapping, network })
      if (!isBlankTable(sheet)) parts.push(await readSheet(sheet))
    }
    // One week's export may not show its order of dates, or that it is a log, where others with the same headings do.
    const headings = parts.map(({ sheet }) => String(toSaved(sheet.layout, {}).headings))
    for (const [at, { sheet, read }] of parts.entries()) {
      const alike = parts.filter((_, other) => other !== at && headings[other] === headings[at])
      const step = alike.flatMap((other) => other.sheet.layout.found.get('step') ?? [])[0]
      const isLog = step && sheet.layout.shape === 'scans' && !sheet.mapping.shape
      const orders = new Set(alike.flatMap((other) => (asksDateOrder(other.read) ? [] : (other.read.dateOrder ?? []))))
      if (!isLog && !asksDateOrder(read)) continue
      const better = isLog ? withBetterGuess(sheet, { shape: 'steps', map: { step: step.heading } }) : sheet
      parts[at] = await readSheet({ ...better, usualOrder: orders.size === 1 ? [...orders][0] : undefined })
    }
    for (const { sheet, read } of parts) {
      this.problems.push(...(read.problems ?? []).map(forCase))
      this.mappings.push(toSaved(sheet.layout, mappingInForce(sheet, read.dateOrder)))
    }
    return parts.map(({ read }) => read)
  }

  stopAtFaults(): void {
    if (this.problems.some(stopsImport)) throw inputErrorOf(this.problems)
  }
}

function asksDateOrder({ problems = [] }: ContentRead): boolean {
  return problems.some(({ severity, option }) => severity === 'question' && option === 'date_order')
}

function rowsOf({ content }: ContentRead): readonly object[] {
  return content && 'rows' in content ? content.rows : []
}

/** A table with no rows, as in the template, is an absent one. A file of hubs is required, so it is read and reported. */
function isBlankTable({ layout: { name, table } }: MappedSheet): boolean {
  return table.sample.length === 0 && !(name === 'hubs' && table.sheet.text)
}
