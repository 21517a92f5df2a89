/** What to call each site on paper, even one whose name the fonts cannot print. */
import { listSome } from '../../../model/problems'
import type { OrderSite } from '../../../model/work-orders'
import { UNPRINTABLE, type Fonts } from './fonts'

const MAX_NAMED_IN_WARNING = 20

export class SiteLabels {
  readonly #fonts: Fonts
  readonly #sites: readonly OrderSite[]
  /** Each site that lost something in print, as the planner knows it, by id. */
  readonly #damaged = new Map<string, string>()

  constructor(fonts: Fonts, sites: readonly OrderSite[]) {
    this.#fonts = fonts
    this.#sites = sites
  }

  /** The name. If that cannot be printed in full, the id comes first, or failing that the site's place in its list. */
  nameOf(site: OrderSite): string {
    const name = this.#printable(site, site.name)
    if (name !== '' && this.#fonts.canPrint(site.name)) return name
    const kind = site.isDepot ? 'Depot' : 'Hub'
    const reference = `${kind} ${this.#fonts.canPrint(site.id) ? site.id : `no. ${this.#placeOf(site)} in the list`}`
    return /[\p{L}\p{N}]/u.test(name) ? `${reference}: ${name}` : reference
  }

  addressOf(site: OrderSite): string {
    return this.#printable(site, site.address ?? '')
  }

  /** The id, where the name does not already give it. */
  idOf(site: OrderSite): string | undefined {
    return site.id !== site.name && this.#fonts.canPrint(site.name) ? this.#printable(site, site.id) : undefined
  }

  /** About the sites that have been labelled so far. */
  get warnings(): string[] {
    if (this.#damaged.size === 0) return []
    return [
      `The PDF cannot print all of the name, id or address of ${listSome([...this.#damaged.values()], MAX_NAMED_IN_WARNING)}. ` +
        `It prints Latin, Greek, Cyrillic, Chinese, Japanese and Korean, and shows ${UNPRINTABLE} for the rest; ` +
        'such a site is given by its id, or its place in the list, and its coordinates. ' +
        'The XLSX and CSV have the full text.',
    ]
  }

  #printable(site: OrderSite, text: string): string {
    if (!this.#fonts.canPrint(text)) {
      this.#damaged.set(site.id, site.id === site.name ? `"${site.name}"` : `"${site.name}" (${site.id})`)
    }
    return this.#fonts.printable(text)
  }

  #placeOf(site: OrderSite): number {
    return this.#sites.filter(({ isDepot }) => isDepot === site.isDepot).findIndex(({ id }) => id === site.id) + 1
  }
}
