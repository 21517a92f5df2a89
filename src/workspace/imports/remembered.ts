/** The answers that are remembered for each kind of file: the log of changes, replayed without the imports that are undone. */
import { group } from 'd3-array'
import type { Mapping, SavedMapping } from '../../model/import-mapping'
import { fold } from '../../model/sheet-text'
import type { HubRow } from '../../model/tables'
import { kindKey, kindOf, type AnswerChange, type KindOfFile } from '../../store/mappings'
import type { Context } from '../service/context'
import { sourcesOf } from './exports'

/** What is remembered for one kind of file. */
export interface FileKind extends KindOfFile {
  readonly key: string
  /** The latest that was imported. */
  file?: string
  readonly answers: Map<string, AnswerChange>
  /** Those that such files have come from. The empty one stands for no name. */
  sources: Set<string>
}

/** Each import shows these and is agreed to with them, so they last while any import of the kind does. */
const LAYOUT_OPTIONS = new Set(['map', 'shape', 'sheet'])

export const answerKey = ({ option, word }: AnswerChange): string => JSON.stringify([option, word])

function answersIn(mapping: Mapping): AnswerChange[] {
  return Object.entries(mapping).flatMap(([option, given]): AnswerChange[] => {
    if (typeof given !== 'object') return given === undefined ? [] : [{ option, value: given }]
    return Object.entries(given).map(([word, value]) => ({ option, word, value }))
  })
}

export function mappingOf(answers: Iterable<AnswerChange>): Mapping {
  const options = group(answers, ({ option }) => option)
  const valueOf = (own: AnswerChange[]): unknown =>
    own[0].word === undefined ? own[0].value : Object.fromEntries(own.map(({ word, value }) => [word, value]))
  return Object.fromEntries([...options].map(([option, own]) => [option, valueOf(own)]))
}

/** The kind that was last used comes first. */
export function fileKinds({ store }: Context, networkId: number): FileKind[] {
  const standing = new Map(
    store.imports.list(networkId).flatMap((each) => (each.isUndone ? [] : [[each.originId, each] as const])),
  )
  const isUndone = (importId?: number): boolean => importId !== undefined && !standing.has(importId)
  const kinds = new Map<string, FileKind>()
  function apply(
    { table, headings, isRefusals }: KindOfFile,
    answers: readonly AnswerChange[],
    importId?: number,
  ): FileKind {
    const key = kindKey({ table, headings, isRefusals })
    const kind = kinds.get(key) ?? { key, table, headings, isRefusals, answers: new Map(), sources: new Set() }
    if (importId !== undefined) kinds.delete(key)
    kinds.set(key, kind)
    for (const answer of answers) {
      if (answer.option === 'source') kind.sources = new Set(answer.value === undefined ? [] : [String(answer.value)])
      else if (answer.value === undefined) kind.answers.delete(answerKey(answer))
      else if (!isUndone(answer.broughtBy)) kind.answers.set(answerKey(answer), { broughtBy: importId, ...answer })
    }
    return kind
  }

  const changes = store.mappings.changes(networkId)
  const logged = new Set(changes.map(({ importId }) => importId))
  // Which of the starting mappings read which of the starting exports is not known, unless one names its source.
  const startingSources = sourcesOf([...standing.values()].filter(({ originId }) => !logged.has(originId)))
  for (const saved of store.mappings.starting(networkId)) {
    const own = [...startingSources].filter((source) => source === saved.mapping.source)
    const sources = saved.table !== 'history' ? [] : own.length > 0 ? own : startingSources
    apply(kindOf(saved), answersIn(saved.mapping)).sources = new Set(sources)
  }
  for (const change of changes.filter(({ importId }) => !isUndone(importId))) {
    const kind = apply(change, change.answers, change.importId)
    const brought = standing.get(change.importId!)
    if (!brought) continue
    kind.file = brought.file
    for (const source of sourcesOf([brought])) kind.sources.add(source)
  }
  return [...kinds.values()].filter(({ answers, sources }) => answers.size + sources.size > 0).reverse()
}

/** The sources that files with these headings have come from; failing that, files whose columns are read alike. */
export function usualSources(kinds: readonly FileKind[], saved: SavedMapping): Set<string> {
  const columns = answersIn({ map: saved.mapping.map })
  const isAlike = ({ table, answers }: FileKind): boolean =>
    table === saved.table && columns.every((column) => answers.get(answerKey(column))?.value === column.value)
  const own = kinds.find(({ key }) => key === kindKey(kindOf(saved)))
  return own?.sources ?? new Set(kinds.filter(isAlike).flatMap(({ sources }) => [...sources]))
}

/** Says which aliases give way, since a hub other than theirs now has that id or name, however it is spelt. */
export function overruledBy(hubs: readonly HubRow[]): (answer: AnswerChange) => boolean {
  const spellings = hubs.flatMap(({ hub_id, name = hub_id }) => [hub_id, name].map((text) => ({ hub_id, text })))
  const owners = group(spellings, ({ text }) => fold(text) || text)
  return ({ option, word = '', value }) =>
    option === 'aliases' && (owners.get(fold(word) || word)?.every(({ hub_id }) => hub_id !== value) ?? false)
}

export function savedMappings(kinds: readonly FileKind[], hubs: readonly HubRow[]): SavedMapping[] {
  const isOverruled = overruledBy(hubs)
  return kinds.map(({ table, headings, answers }) => ({
    table,
    headings,
    mapping: mappingOf([...answers.values()].filter((answer) => !isOverruled(answer))),
  }))
}

/**
 * Within the import's transaction. Logs what the import adds to the answers or changes in them. Whatever it only took
 * over, and is not `given` again, remains the answer of the import that brought it.
 */
export function rememberAnswers(
  context: Context,
  { networkId, importId }: { networkId: number; importId: number },
  saved: SavedMapping,
  given: Mapping,
): void {
  const kinds = fileKinds(context, networkId)
  const own = kinds.find(({ key }) => key === kindKey(kindOf(saved)))?.answers ?? new Map<string, AnswerChange>()
  const said = new Set(answersIn(given).map(answerKey))
  const inForce = answersIn(saved.mapping)
  const answers = inForce.flatMap((answer): AnswerChange[] => {
    const key = answerKey(answer)
    if (LAYOUT_OPTIONS.has(answer.option) || said.has(key)) return [answer]
    if (own.get(key)?.value === answer.value) return []
    const taken = kinds.map((kind) => kind.answers.get(key)).find((other) => other?.value === answer.value)
    return [taken?.broughtBy === undefined ? answer : taken]
  })
  const kept = new Set(inForce.map(answerKey))
  for (const [key, { option, word }] of own) {
    if (LAYOUT_OPTIONS.has(option) && !kept.has(key)) answers.push({ option, word })
  }
  context.store.mappings.addChange(networkId, { ...kindOf(saved), importId, answers })
}
