/** What to call each site on paper, even one whose name the fonts cannot print. */
import { msg, someOf, type Message } from '../../../model/message'
import type { OrderSite } from '../../../model/work-orders'
import { t } from '../../../text/say'
import { UNPRINTABLE, type Fonts } from './fonts'

const MAX_NAMED_IN_WARNING = 20

export class SiteNames {
  readonly #fonts: Fonts
  readonly #sites: readonly OrderSite[]
  /** The full names of the sites that could not be printed in full, by id. */
  readonly #unprintable = new Map<string, string>()

  constructor(fonts: Fonts, sites: readonly OrderSite[]) {
    this.#fonts = fonts
    this.#sites = sites
  }

  /** The name. If that cannot be printed in full, the id comes first, or failing that the site's place in its list. */
  nameOf(site: OrderSite): string {
    const name = this.#printable(site, site.name)
    if (name !== '' && this.#fonts.canPrint(site.name)) return name
    const { id, isDepot } = site
    const reference = this.#fonts.canPrint(id)
      ? t('crew.site.by-id', { isDepot, id })
      : t('crew.site.by-place', { isDepot, place: this.#placeOf(site) })
    return /[\p{L}\p{N}]/u.test(name) ? `${reference}: ${name}` : reference
  }

  addressOf(site: OrderSite): string {
    return this.#printable(site, site.address ?? '')
  }

  /** Anything else that is written of a site, such as its contact. */
  textOf(site: OrderSite, text = ''): string {
    return this.#printable(site, text)
  }

  /** The id, where the name does not already give it. */
  idOf(site: OrderSite): string | undefined {
    return site.id !== site.name && this.#fonts.canPrint(site.name) ? this.#printable(site, site.id) : undefined
  }

  /** About the sites that have been named so far. */
  get warnings(): Message[] {
    if (this.#unprintable.size === 0) return []
    const sites = someOf([...this.#unprintable.values()], MAX_NAMED_IN_WARNING)
    return [msg('crew.unprintable.sites', { sites, mark: UNPRINTABLE })]
  }

  #printable(site: OrderSite, text: string): string {
    if (!this.#fonts.canPrint(text)) {
      this.#unprintable.set(site.id, site.id === site.name ? `"${site.name}"` : `"${site.name}" (${site.id})`)
    }
    return this.#fonts.printable(text)
  }

  #placeOf(site: OrderSite): number {
    return this.#sites.filter(({ isDepot }) => isDepot === site.isDepot).findIndex(({ id }) => id === site.id) + 1
  }
}
