import { msg, type Message } from '../../model/message'
import { nearestName } from '../../model/problems'
import { fold, quoted } from '../../model/sheet-text'
import type { HubRow } from '../../model/tables'

/** Leading zeros go missing in spreadsheets, and 7 turns into 7.0. */
const looseSpelling = (text: string): string =>
  /^\d+(?:\.0+)?$/.test(text) ? text.replace(/^0+(?=\d)|\.0+$/g, '') : fold(text)

/** Finds the hub that a file means: by its id, its name, an alias, or any of those in another case or punctuation. */
export class HubFinder {
  /** The aliases that are not used, because another hub has that very id or name. */
  readonly overruled: readonly string[]
  private readonly aliases: Map<string, string>
  private readonly exact = new Map<string, string | undefined>()
  private loose?: Map<string, string | undefined>

  /** With no list of hubs, every spelling is a hub of its own. */
  constructor(
    private readonly hubs: readonly Pick<HubRow, 'hub_id' | 'name'>[] | undefined,
    aliases: Readonly<Record<string, string>> = {},
  ) {
    for (const { hub_id, name } of hubs ?? []) if (name) addUnlessTaken(this.exact, name, hub_id)
    for (const { hub_id } of hubs ?? []) this.exact.set(hub_id, hub_id)
    // An alias that leads from a known hub to an unknown spelling was written the wrong way round.
    const isKnown = (text: string): boolean => this.exact.has(text)
    this.aliases = new Map(Object.entries(aliases).map(([a, b]) => (isKnown(a) && !isKnown(b) ? [b, a] : [a, b])))
    // A real hub wins. An alias may still choose among hubs that share a spelling.
    const owners = (text: string): string[] =>
      (hubs ?? []).flatMap(({ hub_id, name }) => (hub_id === text || name === text ? [hub_id] : []))
    this.overruled = [...this.aliases].flatMap(([text, meant]) =>
      isKnown(text) && !owners(text).includes(this.exact.get(meant) ?? meant) ? [text] : [],
    )
    for (const text of this.overruled) this.aliases.delete(text)
  }

  get isListed(): boolean {
    return this.hubs !== undefined
  }

  find(spelling: string): string | undefined {
    const text = this.aliases.get(spelling) ?? spelling
    if (!this.hubs) return text
    return this.exact.get(text) ?? this.looseSpellings().get(looseSpelling(text))
  }

  /** Whether `find` needs more than an alias, an id or a name to the letter. */
  isLoose(spelling: string): boolean {
    return this.isListed && !this.aliases.has(spelling) && this.exact.get(spelling) === undefined
  }

  /** The id of the hub whose id or name is nearest. */
  suggest(spelling: string): string | undefined {
    return this.exact.get(this.nearest(spelling) ?? '')
  }

  /** Offers the spelling that is near. A name comes with its hub's id. */
  didYouMean(spelling: string): Message | undefined {
    const nearest = this.nearest(spelling)
    if (nearest === undefined) return undefined
    const id = this.exact.get(nearest) ?? nearest
    const name = quoted(nearest)
    return id === nearest
      ? msg('import.did-you-mean', { name })
      : msg('import.did-you-mean-hub', { name, id: quoted(id) })
  }

  describeUnknown(spelling: string): Message {
    const hint = this.didYouMean(spelling) ?? msg('row.use-listed-hub')
    return msg('row.unknown-hub', { hub: quoted(spelling), hint })
  }

  private nearest(spelling: string): string | undefined {
    const known = [...this.exact].flatMap(([text, id]) => (id === undefined ? [] : [text]))
    return nearestName(spelling, known)
  }

  private looseSpellings(): Map<string, string | undefined> {
    if (!this.loose) {
      this.loose = new Map()
      for (const [text, id] of [...this.exact, ...this.aliases]) {
        if (looseSpelling(text) !== '') addUnlessTaken(this.loose, looseSpelling(text), id && this.exact.get(id))
      }
    }
    return this.loose
  }
}

/** A spelling that two hubs share finds neither. */
function addUnlessTaken(ids: Map<string, string | undefined>, spelling: string, id: string | undefined): void {
  ids.set(spelling, ids.has(spelling) && ids.get(spelling) !== id ? undefined : id)
}
