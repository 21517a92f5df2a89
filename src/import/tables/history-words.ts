/** The words that a history uses for hubs, sizes and directions. Each is worked out once, however many rows have it. */
import { sum } from 'd3-array'
import type { Mapping, WordSeen } from '../../model/import-mapping'
import { msg, sentences, someOf } from '../../model/message'
import { isNoValue, quoted, unprotect } from '../../model/sheet-text'
import type { Assignment } from '../mapping/assignment'
import { byFolded, directionOf, givenDirections } from '../mapping/directions'
import { namesStop, stepOf } from '../mapping/step-words'
import { isTotalLabel } from '../mapping/table'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from './hub-finder'

interface Entry<Meaning = string> {
  readonly meaning: Meaning | undefined
  readonly firstRow: number
  rows: number
}

/** A column with more different words than this has been mapped to the wrong field. */
export const MAX_WORDS = 60_000
const HUBS_REPORTED_SINGLY = 10
const MAX_LISTED = 500

/** As a spreadsheet writes a long number, with all but its first digits lost. */
export const isCutShort = (id: string): boolean => /^\d(?:[.,]\d+)?E\+\d\d$/i.test(id)

export class Glossary<Meaning extends string = string> {
  readonly entries = new Map<string, Entry<Meaning>>()

  constructor(private readonly lookUp: (word: string) => Meaning | undefined) {}

  meaningOf(word: string, row: number): Meaning | undefined {
    let entry = this.entries.get(word)
    if (!entry) {
      // A copy, as a slice of text keeps alive the whole chunk that it was cut from.
      const own = Buffer.from(word).toString()
      this.entries.set(own, (entry = { meaning: this.lookUp(own), firstRow: row, rows: 0 }))
    }
    entry.rows++
    return entry.meaning
  }

  where(test: (word: string, meaning: Meaning | undefined) => boolean): [string, Entry<Meaning>][] {
    return [...this.entries]
      .filter(([word, { meaning }]) => test(word, meaning))
      .sort(([, a], [, b]) => b.rows - a.rows)
  }
}

export class HistoryWords {
  readonly hubs: Glossary
  readonly sizes: Glossary
  readonly directions: Glossary

  private readonly otherPlaces = new Glossary((word) => this.finder.find(unprotect(word)))

  constructor(
    private readonly finder: HubFinder,
    private readonly mapping: Mapping,
  ) {
    const [size, direction] = [byFolded(mapping.sizes), givenDirections(mapping)]
    const isNoHub = (word: string): boolean =>
      !finder.isListed && ((isNoValue(word) && word !== 'NA') || isTotalLabel(word))
    this.hubs = new Glossary((word) => (isNoHub(word) ? undefined : finder.find(unprotect(word))))

    this.sizes = new Glossary((word) => size(word) ?? word)
    this.directions = new Glossary((word) => direction(word) ?? directionOf(word))
  }

  /** For a row that needs no hub: empty if it names none that is known. */
  knownHub(word: string): string {
    return (word !== '' && this.otherPlaces.entries.size < MAX_WORDS && this.otherPlaces.meaningOf(word, 0)) || ''
  }

  /** Whether the list of hubs has this one. */
  isListed(word: string): boolean {
    return this.finder.isListed && this.finder.find(word) !== undefined
  }

  /** Reports the words that were not understood, and lists them all for a preview. */
  report(found: Assignment, log: ProblemLog): Record<'unknownHubs' | 'sizes' | 'directions', WordSeen[]> {
    const list = (
      entries: [string, Entry][],
      meaningOf: (word: string, entry: Entry) => string | undefined,
    ): WordSeen[] =>
      entries
        .slice(0, MAX_LISTED)
        .map(([word, entry]) => ({ word, rows: entry.rows, meaning: meaningOf(word, entry) ?? null }))
    const unknown = this.hubs.where((_, meaning) => meaning === undefined)
    const unknownHubs = list(
      unknown.filter(([word]) => !isCutShort(word)),
      (word) => this.finder.suggest(word),
    )
    const column = found.get('hub_id')?.heading
    const areCut = this.reportCutIds(column, log)
    if (!areCut) this.reportHubs(unknown, column, log)
    if (!areCut) this.askIfMostAreUnknown(unknown, column, log)
    // Words for leaving have a question of their own.
    const odd = this.directions.where((word, meaning) => !meaning && (namesStop(word) || stepOf(word) !== 'left'))
    if (odd.length > 0) {
      const [[word, { firstRow }]] = odd
      const text = msg('history-file.taken-for-delivery', { words: someOf(odd.map(([other]) => quoted(other))) })
      const finding = { text, option: 'directions', example: `{${quoted(word)}: "pickup"}` } as const
      log.note('warning', finding, { row: firstRow, column: found.get('direction')?.heading })
    }
    return {
      unknownHubs,
      sizes: list([...this.sizes.entries], (_, { meaning }) => meaning),
      directions: list([...this.directions.entries], (_, { meaning }) => meaning ?? 'delivery'),
    }
  }

  /** Several hubs may now share one id, so no alias can mend it. */
  private reportCutIds(column: string | undefined, log: ProblemLog): boolean {
    const [[word, entry] = []] = this.hubs.where(isCutShort)
    if (word === undefined) return false
    log.note('error', msg('history-file.cut-ids', { id: quoted(word) }), {
      row: entry?.firstRow,
      column: column ?? word,
    })
    return true
  }

  private askIfMostAreUnknown(unknown: [string, Entry][], column: string | undefined, log: ProblemLog): void {
    const named = unknown.filter(([word]) => !isNoValue(word) && !isTotalLabel(word))
    const rows = sum(named, ([, entry]) => entry.rows)
    const known = sum(
      this.hubs.where((_, id) => id !== undefined),
      ([, entry]) => entry.rows,
    )
    if (this.mapping.unknown_hubs || known === 0 || rows <= known) return
    const names = someOf(named.map(([word]) => quoted(word)))
    const text = msg('history-file.mostly-unknown-hubs', { isWide: !column, share: rows / (rows + known), names })
    const choices = [{ label: msg('history-file.skip-unknown-hubs'), answer: { unknown_hubs: 'skip' } }] as const
    log.note('question', { text, option: 'unknown_hubs', example: 'skip', choices }, { column })
  }

  private reportHubs(unknown: [string, Entry][], column: string | undefined, log: ProblemLog): void {
    for (const [word, { rows, firstRow: row }] of unknown.slice(0, HUBS_REPORTED_SINGLY)) {
      const skipped = column ? msg('history-file.rows-skipped', { rows }) : msg('history-file.column-skipped')
      const place = { row, column: column ?? word }
      if (isNoValue(word) || isTotalLabel(word))
        log.note('warning', msg('history-file.no-hub', { word: quoted(word), skipped }), place)
      else {
        const example = `{${quoted(word)}: ${quoted(this.finder.suggest(word) ?? 'ID')}}`
        const text = sentences(this.finder.describeUnknown(word), skipped)
        log.note('warning', { text, option: 'aliases', example }, place)
      }
    }
    const rest = unknown.slice(HUBS_REPORTED_SINGLY)
    if (rest.length > 0) {
      const rows = sum(rest, ([, entry]) => entry.rows)
      const names = someOf(rest.map(([word]) => quoted(word)))
      log.note('warning', msg('history-file.more-unknown-hubs', { isWide: !column, rows, names }), { column })
    }
    const loose = this.hubs.where((word, id) => id !== undefined && this.finder.isLoose(unprotect(word)))
    if (loose.length > 0) {
      const pairs = loose.map(([word, { meaning = '' }]) =>
        msg('history-file.taken-for', { word: quoted(word), hub: quoted(meaning) }),
      )
      log.note('warning', msg('history-file.other-spellings', { pairs: someOf(pairs) }), { column })
    }
  }
}
