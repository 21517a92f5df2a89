/** Finds the tables of a case, whether it is a folder or one workbook. */
import { readdir, readFile, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { distance } from 'fastest-levenshtein'
import { strFromU8, unzipSync } from 'fflate'
import { isFileOf, isNamedFor, TABLE_EXTENSION } from '../../model/case-format'
import { explainFileError } from '../../model/file-errors'
import { HANDOVER_FILE, HANDOVER_SHEET, type Handover } from '../../model/handover'
import { TABLE_NAMES, type Mapping, type TableName } from '../../model/import-mapping'
import { LIMITS, refusal } from '../../model/limits'
import { msg, sentences, someOf, type Message } from '../../model/message'
import { InputError, nearestName, type Problem } from '../../model/problems'
import { parseSettings, type GivenSettings } from '../../model/settings'
import { fold, quoted } from '../../model/sheet-text'
import { didYouMean } from '../problem-log'
import { openSheets } from '../sheets/open-sheets'
import type { Sheet } from '../sheets/sheet'
import { openBytes, type FileSource } from '../sheets/source'
import { readHandoverFile, readHandoverSheet } from './handover-file'
import { parseImportJson, readJson } from './json-files'
import { readSettingsSheet } from './settings-sheet'

/** A file, or a sheet of the case's workbook, that holds rows of a table. */
export interface TablePart {
  readonly mapping: Mapping
  open(): Promise<Sheet[]>
}

export interface CaseFiles {
  readonly settings: GivenSettings
  parts(table: TableName): Promise<TablePart[]>
  handover(): Promise<Handover | undefined>
  /** Files or sheets that are not read, though their names are nearly those of a table or of the settings. */
  readonly nearMisses: readonly Problem[]
  /** What to tell a planner whose case lacks this table. */
  describeMissing(table: TableName): Message
}

/** The name that a title such as `rule`, `Depots 2025` or `rules (1)` was probably meant to be. */
function nameMeant(title: string, names: readonly string[]): string | undefined {
  const [word] = fold(title).split(/[ \d]/)
  return names.find((name) => distance(name, word) <= 1)
}

function nearMissesIn(names: readonly string[], entries: ReturnType<typeof parseImportJson>): Problem[] {
  const isNamed = (table: TableName): boolean => entries[table]?.some(({ files }) => files) ?? false
  const absent = TABLE_NAMES.filter((table) => !isNamed(table) && !names.some((name) => isFileOf(table, name)))
  const absentJson = ['settings', 'import'].filter((own) => !names.some((name) => name.toLowerCase() === `${own}.json`))
  const mentioned = TABLE_NAMES.flatMap((table) => entries[table]?.flatMap(({ files = [] }) => files) ?? [])
  return names.flatMap((file) => {
    if (!file.includes('.') || mentioned.includes(file)) return []
    const [table, json] = [nameMeant(file, absent), nameMeant(file, absentJson)]
    const own = json ? `${json}.json` : table && `${table}${TABLE_EXTENSION.exec(file)?.[0] ?? '.csv'}`
    return own ? { severity: 'warning', file, message: msg('case-file.misnamed-file', { name: own }) } : []
  })
}

export async function openCaseFiles(source: string | FileSource): Promise<CaseFiles> {
  if (typeof source !== 'string') return openWorkbookCase(source)
  const stats = await stat(source).catch((error: unknown) => Promise.reject(explainFileError(error, 'read', source)))
  return stats.isDirectory() ? openFolder(source) : openWorkbookCase({ path: source })
}

/** For a caller that needs nothing else of the case. A workbook that has none is not read through. */
export async function readHandover(path: string): Promise<Handover | undefined> {
  const lacksSheet = /\.xlsx$/i.test(path) && !(await mayHaveSheet(path, HANDOVER_SHEET))
  return lacksSheet ? undefined : (await openCaseFiles(path)).handover()
}

/** A file that cannot be looked into may, so that reading it says what is wrong. */
async function mayHaveSheet(path: string, sheet: string): Promise<boolean> {
  const list = 'xl/workbook.xml'
  try {
    if ((await stat(path)).size > LIMITS.workbookBytes) return true
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean =>
      name === list && originalSize < LIMITS.jsonBytes
    return strFromU8(unzipSync(await readFile(path), { filter })[list])
      .toLowerCase()
      .includes(sheet)
  } catch {
    return true
  }
}

/** Without hidden files, and the lock files that Excel leaves beside an open workbook. */
async function listFolder(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(explainFileError(error, 'read', folder)))
  return names.filter((name) => !/^(?:\.|~\$)/.test(name)).sort()
}

async function openFolder(folder: string): Promise<CaseFiles> {
  const names = await listFolder(folder)
  const json = async (wanted: string): Promise<unknown> => {
    const name = names.find((other) => other.toLowerCase() === wanted)
    return name === undefined ? {} : readJson(join(folder, name))
  }
  const entries = parseImportJson(await json('import.json'))
  const ownFiles = async (table: TableName): Promise<string[]> => {
    const named = names.filter((name) => isFileOf(table, name))
    // A spreadsheet goes before the archive that it came in, or a map that was made from it.
    const sheets = named.filter((name) => /\.(?:[ct]sv|xls[xm]?|ods)$/i.test(name))
    const own = table !== 'history' && sheets.length > 0 ? sheets : named
    if (table !== 'history' && own.length > 1) {
      throw new InputError(msg('case-file.two-files', { folder, files: someOf(own), table }))
    }
    const inner = table === 'history' && names.includes('history') ? await listFolder(join(folder, 'history')) : []
    return [...own, ...inner.filter((name) => TABLE_EXTENSION.test(name)).map((name) => `history/${name}`)]
  }
  return {
    settings: parseSettings(await json('settings.json'), 'settings.json'),
    nearMisses: nearMissesIn(names, entries),
    async handover() {
      const name = names.find((other) => other.toLowerCase() === HANDOVER_FILE)
      return name === undefined ? undefined : readHandoverFile(join(folder, name))
    },
    async parts(table) {
      const listed = await Promise.all(
        (entries[table] ?? []).map(({ files }) => (files ? expand(folder, files) : ownFiles(table))),
      )
      const parts = (entries[table] ?? []).flatMap(({ mapping }, at) => listed[at].map((name) => ({ name, mapping })))
      // Exports that import.json names join those that are called history.
      const isNamed = (own: string): boolean => parts.some(({ name }) => resolve(folder, name) === resolve(folder, own))
      const unnamed = table === 'history' ? (await ownFiles(table)).filter((own) => !isNamed(own)) : []
      const aliases = Object.fromEntries(parts.flatMap(({ mapping }) => Object.entries(mapping.aliases ?? {})))
      return [...parts, ...unnamed.map((name) => ({ name, mapping: { aliases } as Mapping }))].map(
        ({ name, mapping }) => ({
          mapping,
          open: async () => openSheets(await openBytes({ path: resolve(folder, name), name }), mapping.encoding),
        }),
      )
    },
    describeMissing(table) {
      const near = nearestName(`${table}.csv`, names)
      const isLikely = near && !isFileOf(table, near) && /^.{0,2}hub/i.test(near)
      const missing = msg('case-file.missing-table', { folder, table })
      return isLikely ? sentences(missing, msg('case-file.meant-to-be', { file: quoted(near) })) : missing
    },
  }
}

/** A `*` in a file's name stands for any characters. */
async function expand(folder: string, patterns: readonly string[]): Promise<string[]> {
  const lists = patterns.map(async (written) => {
    const pattern = written.replaceAll('\\', '/')
    const names = await listFolder(resolve(folder, dirname(pattern)))
    const pieces = basename(pattern).normalize().split(/\*+/)
    const form = new RegExp(
      `^${pieces.map((piece) => piece.replace(/[^\p{L}\p{N}_ -]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`)).join('.*')}$`,
      'iu',
    )
    const found = names.includes(basename(pattern))
      ? [basename(pattern)]
      : names.filter((name) => form.test(name.normalize()))
    if (found.length > 0) return found.map((name) => join(dirname(pattern), name))
    const missing = msg('case-file.missing-file', { file: quoted(written), folder })
    throw refusal('import.json', sentences(missing, didYouMean(basename(pattern), names)))
  })
  return [...new Set((await Promise.all(lists)).flat())]
}

async function openWorkbookCase(source: FileSource): Promise<CaseFiles> {
  const bytes = await openBytes(source)
  const sheets = await openSheets(bytes)
  if (sheets.some(({ dateSystem }) => !dateSystem)) throw refusal(bytes.name, msg('case-file.not-a-case'))
  const settings = sheets.find(({ name = '' }) => fold(name) === 'settings')
  const titles = sheets.map(({ name = '' }) => quoted(name))
  const absent = [
    ...TABLE_NAMES.filter((table) => !sheets.some(({ name = '' }) => isNamedFor(table, name))),
    ...(settings ? [] : ['settings']),
  ]
  return {
    nearMisses: sheets.flatMap(({ file, name: sheet = '' }) => {
      const own = nameMeant(sheet, absent)
      return own ? { severity: 'warning', file, sheet, message: msg('case-file.misnamed-sheet', { name: own }) } : []
    }),
    settings: settings ? await readSettingsSheet(settings) : {},
    async handover() {
      const sheet = sheets.find(({ name = '' }) => fold(name) === HANDOVER_SHEET)
      return sheet && readHandoverSheet(sheet)
    },
    parts: async (table) =>
      sheets
        .filter(({ name = '' }) => isNamedFor(table, name))
        .map((sheet) => ({ mapping: {}, open: async () => [sheet] })),
    describeMissing: (table) => msg('case-file.missing-sheet', { file: bytes.name, table, sheets: someOf(titles, 12) }),
  }
}
