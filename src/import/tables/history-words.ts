/** The words that a history uses for hubs, sizes and directions. Each is worked out once, however many rows have it. */
import { sum } from 'd3-array'
import type { Mapping, WordSeen } from '../../model/import-mapping'
import { msg, sentences, someOf } from '../../model/message'
import { fold, isNoValue, quoted, unprotect } from '../../model/sheet-text'
import type { Assignment } from '../mapping/assignment'
import type { SheetColumn } from '../mapping/column'
import { directionOf, isNoArrival } from '../mapping/directions'
import { isTotalLabel } from '../mapping/table'
import type { ProblemLog } from '../problem-log'
import type { HubFinder } from './hub-finder'

interface Entry {
  readonly meaning: string | undefined
  readonly firstRow: number
  rows: number
}

/** A column with more different words than this has been mapped to the wrong field. */
export const MAX_WORDS = 60_000
const HUBS_REPORTED_SINGLY = 10
const MAX_LISTED = 500

export class Glossary {
  readonly entries = new Map<string, Entry>()

  constructor(private readonly lookUp: (word: string) => string | undefined) {}

  meaningOf(word: string, row: number): string | undefined {
    let entry = this.entries.get(word)
    if (!entry) {
      // A copy, as a slice of text keeps alive the whole chunk that it was cut from.
      const own = Buffer.from(word).toString()
      this.entries.set(own, (entry = { meaning: this.lookUp(own), firstRow: row, rows: 0 }))
    }
    entry.rows++
    return entry.meaning
  }

  where(test: (word: string, meaning: string | undefined) => boolean): [string, Entry][] {
    return [...this.entries]
      .filter(([word, { meaning }]) => test(word, meaning))
      .sort(([, a], [, b]) => b.rows - a.rows)
  }
}

function byFolded<Meaning>(words: Readonly<Record<string, Meaning>> = {}): (word: string) => Meaning | undefined {
  const meanings = new Map(Object.entries(words).flatMap((entry) => [[fold(entry[0]) || entry[0], entry[1]] as const]))
  return (word) => (Object.hasOwn(words, word) ? words[word] : meanings.get(fold(word)))
}

/**
 * A log of events has a row for a parcel's leaving too, which would double the demand. The clean form has only
 * arrivals.
 */
function askIfArrivals(suspect: readonly [string, Entry][], column: SheetColumn | undefined, log: ProblemLog): void {
  const words = suspect.map(([word]) => word)
  const answer = (meaning: (word: string) => 'pickup' | 'delivery' | 'skip'): Mapping => ({
    directions: Object.fromEntries(words.map((word) => [word, meaning(word)])),
  })
  const isClean = column?.isNamed('direction')
  const text = msg('history-file.may-not-be-arrivals', { words: someOf(words.map(quoted)), isClean })
  const choices = [
    { label: msg('history-file.skip-rows'), answer: answer(() => 'skip') },
    { label: msg('history-file.count-rows'), answer: answer((word) => directionOf(word) ?? 'delivery') },
  ]
  const example = msg('mapping.example-directions', { word: quoted(words[0]) })
  const place = { row: suspect[0][1].firstRow, column: column?.heading }
  log.note(isClean ? 'warning' : 'question', { text, option: 'directions', example, choices }, place)
}

export class HistoryWords {
  readonly hubs: Glossary
  readonly sizes: Glossary
  readonly directions: Glossary
  private readonly givenDirection: (word: string) => string | undefined

  constructor(
    private readonly finder: HubFinder,
    mapping: Mapping,
  ) {
    const [size, direction] = [byFolded(mapping.sizes), byFolded(mapping.directions)]
    const isNoHub = (word: string): boolean =>
      !finder.isListed && ((isNoValue(word) && word !== 'NA') || isTotalLabel(word))
    this.hubs = new Glossary((word) => (isNoHub(word) ? undefined : finder.find(unprotect(word))))
    this.givenDirection = direction
    this.sizes = new Glossary((word) => size(word) ?? word)
    this.directions = new Glossary((word) => direction(word) ?? directionOf(word))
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
    const unknownHubs = list(unknown, (word) => this.finder.suggest(word))
    this.reportHubs(unknown, found.get('hub_id')?.heading, log)
    const suspect = this.directions.where(
      (word) => !found.has('left') && !this.givenDirection(word) && isNoArrival(word),
    )
    if (suspect.length > 0) askIfArrivals(suspect, found.get('direction'), log)
    const odd = this.directions.where((word, meaning) => !meaning && !suspect.some(([other]) => other === word))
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
