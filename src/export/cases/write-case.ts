import { readdir } from 'node:fs/promises'
import { isFileOf, settingsJson } from '../../model/case-format'
import { exportsOf } from '../../model/history-blocks'
import { NETWORK_TABLES, TABLE_NAMES } from '../../model/import-mapping'
import { msg, someOf } from '../../model/message'
import { InputError } from '../../model/problems'
import { statedSettings } from '../../model/settings'
import { csvField, csvLine, csvLines } from '../csv'
import { writeOutputs, type Output } from '../write-outputs'
import {
  historyTable,
  networkTable,
  SCENARIO_HEADINGS,
  scenarioSlots,
  shortStops,
  type CaseToWrite,
  type CleanRow,
  type CleanTable,
  type ScenarioSource,
} from './clean-rows'

const OUR_FILES = new RegExp(`^(?:${TABLE_NAMES.join('|')}|history-\\d{3})\\.csv$`)

/** The files of a case folder, by name. Each export of the history has a file of its own, as they may overlap. */
export function caseFiles({ tables, scenarios, history = [] }: CaseToWrite): Record<string, Output> {
  const files: Record<string, Output> = { 'settings.json': settingsJson(statedSettings(tables.settings)) }
  for (const name of NETWORK_TABLES) {
    if (tables[name].length > 0) files[`${name}.csv`] = csvOf(networkTable(tables, name))
  }
  exportsOf(history).forEach((blocks, index, all) => {
    files[all.length === 1 ? 'history.csv' : `history-${String(index + 1).padStart(3, '0')}.csv`] = csvOf(
      historyTable(blocks),
    )
  })
  if (scenarios)
    files['scenarios.csv'] = scenariosCsv(
      scenarios,
      tables.hubs.map(({ hub_id }) => hub_id),
    )
  return files
}

/** Writes a case that reads back the same, in place of any that was written there before. */
export async function writeCase(folder: string, content: CaseToWrite): Promise<void> {
  const present = await readdir(folder).catch((): string[] => [])
  const isRead = (name: string): boolean =>
    ['import.json', 'history'].includes(name.toLowerCase()) || TABLE_NAMES.some((table) => isFileOf(table, name))
  const foreign = present.filter((name) => isRead(name) && !OUR_FILES.test(name))
  if (foreign.length > 0) {
    throw new InputError(msg('case-file.foreign-files', { folder, files: someOf(foreign) }))
  }
  const leftOver = present.filter((name) => OUR_FILES.test(name)).map((name) => [name, null] as const)
  await writeOutputs(folder, { ...Object.fromEntries(leftOver), ...caseFiles(content) })
}

export async function refuseExistingCase(folder: string): Promise<void> {
  // A folder that cannot be read cannot be written either, and the writing explains why.
  const names = await readdir(folder).catch((): string[] => [])
  const ofCase = names.filter(
    (name) => /^(?:settings|import)\.json$/i.test(name) || TABLE_NAMES.some((table) => isFileOf(table, name)),
  )
  if (ofCase.length === 0) return
  throw new InputError(msg('case-file.already-a-case', { folder, files: someOf(ofCase) }))
}

const LINES_PER_CHUNK = 2000

function* csvOf({ headings, rows }: CleanTable): Generator<string> {
  let chunk: CleanRow[] = [headings]
  for (const row of rows) {
    if (chunk.push(row) < LINES_PER_CHUNK) continue
    yield csvLines(chunk)
    chunk = []
  }
  yield csvLines(chunk)
}

/** `hubIds` are in the network's order. The file can run to gigabytes, so each name and id is quoted only once. */
export function* scenariosCsv(scenarios: ScenarioSource, hubIds: readonly string[]): Generator<string> {
  const ids = hubIds.map(csvField)
  const names = new Map(scenarios.names.map((name) => [name, csvField(name)]))
  yield csvLine(SCENARIO_HEADINGS)
  for (const { name, hour, week, first, hubs } of scenarioSlots(scenarios, ids.length)) {
    const key = `${names.get(name)},${hour},`
    const { pickups, deliveries, volumeM3 } = week
    yield hubs
      .map(
        (hub) =>
          `${key}${ids[hub]},${shortStops(pickups[first + hub])},${shortStops(deliveries[first + hub])},${volumeM3[first + hub]}\n`,
      )
      .join('')
  }
}
