/** The words that a history uses for hubs, sizes and directions. Each is worked out once, however many rows have it. */
import type { Mapping, WordSeen } from '../../model/import-mapping'
import { counted, listSome } from '../../model/problems'
import type { Assignment } from '../mapping/assignment'
import type { Column } from '../mapping/column'
import { directionOf, isNoArrival } from '../mapping/directions'
import { isTotalLabel } from '../mapping/table'
import type { ProblemLog } from '../problem-log'
import { fold, isNoValue, quoted, unprotect } from '../../model/sheet-text'
import type { HubFinder } from './hub-finder'

interface Entry {
  readonly meaning: string | undefined
  readonly firstRow: number
  rows: number
}

/** More than this in one column, and it is not the column that it was taken for. */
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

/** A log of events has a row for a parcel's leaving too, which would double the demand. The clean form has only arrivals. */
function askIfArrivals(doubted: readonly [string, Entry][], column: Column | undefined, log: ProblemLog): void {
  const words = doubted.map(([word]) => word)
  const answer = (meaning: (word: string) => 'pickup' | 'delivery' | 'skip'): Mapping => ({
    directions: Object.fromEntries(words.map((word) => [word, meaning(word)])),
  })
  const isClean = column?.isNamed('direction')
  const text = `rows that say ${listSome(words.map(quoted))} may be parcels that left, or that never came. ${isClean ? 'They count as parcels arriving, like all others.' : 'Say whether they count as parcels arriving.'}`
  const choices = [
    { label: 'Skip those rows', answer: answer(() => 'skip') },
    { label: 'They are parcels arriving', answer: answer((word) => directionOf(word) ?? 'delivery') },
  ]
  const example = `{${quoted(words[0])}: "skip"} (or "pickup", or "delivery")`
  const place = { row: doubted[0][1].firstRow, column: column?.heading }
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
    const doubted = this.directions.where(
      (word) => !found.has('left') && !this.givenDirection(word) && isNoArrival(word),
    )
    if (doubted.length > 0) askIfArrivals(doubted, found.get('direction'), log)
    const odd = this.directions.where((word, meaning) => !meaning && !doubted.some(([other]) => other === word))
    if (odd.length > 0) {
      const [[word, { firstRow }]] = odd
      const text = `${listSome(odd.map(([other]) => quoted(other)))}: taken for delivery, like any word that does not say pickup.`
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
      const skipped = `${column ? counted(rows, 'row') : 'Its column'} ${column && rows > 1 ? 'are' : 'is'} skipped.`
      const place = { row, column: column ?? word }
      if (isNoValue(word) || isTotalLabel(word)) log.note('warning', `${quoted(word)} is no hub. ${skipped}`, place)
      else {
        const example = `{${quoted(word)}: ${quoted(this.finder.suggest(word) ?? 'ID')}}`
        log.note(
          'warning',
          { text: `${this.finder.describeUnknown(word)} ${skipped}`, option: 'aliases', example },
          place,
        )
      }
    }
    const rest = unknown.slice(HUBS_REPORTED_SINGLY)
    if (rest.length > 0) {
      const rows = column
        ? ` (${counted(
            rest.reduce((sum, [, entry]) => sum + entry.rows, 0),
            'row',
          )})`
        : ''
      const names = listSome(rest.map(([word]) => quoted(word)))
      log.note('warning', `also skipped${rows}, as there are no such hubs: ${names}.`, { column })
    }
    const loose = this.hubs.where((word, id) => id !== undefined && this.finder.isLoose(unprotect(word)))
    if (loose.length > 0) {
      const pairs = loose.map(([word, { meaning = '' }]) => `${quoted(word)} for ${quoted(meaning)}`)
      log.note('warning', `some hubs are spelt otherwise than in the list. Taken: ${listSome(pairs)}.`, { column })
    }
  }
}
