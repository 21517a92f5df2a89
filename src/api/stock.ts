/** The stock ledger: what is really at each site, what is still coming, and how it came to be so. */
import { z } from 'zod'
import type { Message } from '../model/message'
import type { Problem } from '../model/problems'
import { kinds } from '../model/settings'
import type { StockChangeKind } from '../model/stock'
import { id, note, siteId, takes, type Timestamp } from './call'
import { markSchema, type Mark, type Order } from './orders'

export interface SiteStock {
  readonly siteId: string
  readonly name: string
  readonly isDepot: boolean
  /** Working modules that are really there. */
  readonly modules: number
  /** By open orders. */
  readonly incoming: number
  readonly outgoing: number
  /** modules + incoming − outgoing: what the next plan starts from. Never negative. */
  readonly expected: number
}

export interface StockReport {
  /** False while no hub has been counted. A plan then assumes the best deployment of the depots' modules. */
  readonly isKnown: boolean
  /** The hubs, then the depots. */
  readonly sites: readonly SiteStock[]
  /** Broken modules that wait for repair. They are at no site, and plans do not use them. */
  readonly broken: number
  /** Modules of trips that are under way. They count as coming to their sites. */
  readonly onVans: number
}

export interface StockEntry {
  readonly entryId: number
  readonly at: Timestamp
  readonly kind: StockChangeKind
  /** Null for the broken modules, and `VAN` for those on board. */
  readonly siteId: string | null
  readonly change: number
  readonly orderNumber: number | null
  readonly by: string
  readonly note: string | null
}

export interface CountPreview {
  readonly rows: readonly { siteId: string; name: string; recorded: number; counted: number }[]
  /** Errors name the pasted row. Correct them before committing. */
  readonly problems: readonly Problem[]
  /** Sites that the count leaves out. */
  readonly uncounted: number
  /** Those of them whose stock changes all the same: by the marks or, at a first count, by what is found at the hubs. */
  readonly alsoChanged: readonly { siteId: string; name: string; before: number; after: number }[]
  /** Why the count cannot be recorded with these marks, or null if it can. */
  readonly whyNot: Message | null
  /** The names of hubs that a first count leaves out. They have no stock to keep, so they go on record as empty. */
  readonly takenAsEmpty: readonly string[]
  /**
   * Open orders to or from a counted site, each with the mark that the count suggests. Commit them with the count,
   * or an order that has been done would count twice.
   */
  readonly orders: readonly { readonly order: Order; readonly mark: Mark }[]
  /** Modules gained (or, if negative, lost) over the whole network, with the marks that were asked for. */
  readonly fleetChange: number
}

export const stockCalls = {
  getStock: takes({ networkId: id }).gives<StockReport>(),
  /** The latest first. To page, give the last `entryId` as `before`. */
  listStockEntries: takes({
    networkId: id,
    siteId: siteId.optional(),
    before: id.optional(),
    limit: kinds.wholeFrom(1, 2000).default(200),
  }).gives<readonly StockEntry[]>(),
  /**
   * `bought` modules arrive at the site. `broken` ones leave it to wait for repair, and `repaired` ones come back to
   * it. `scrapped` ones leave the site for good, or with no `siteId` leave the broken modules.
   */
  recordModules: takes({
    networkId: id,
    kind: z.enum(['bought', 'broken', 'repaired', 'scrapped']),
    siteId: siteId.optional(),
    modules: kinds.wholeFrom(1, 1_000_000),
    note,
  }).gives(),
  /** Reads rows pasted from a spreadsheet: a site's id or name, and its modules. Stores nothing. `marks` replace the suggested ones. */
  previewCount: takes({
    networkId: id,
    text: z.string().max(2_000_000),
    marks: z.array(markSchema).default([]),
  }).gives<CountPreview>(),
  /** Makes the marks, then sets each site to its count. Without `marks`, those that the count suggests are made. */
  commitCount: takes({
    networkId: id,
    counts: z.array(z.object({ siteId, counted: kinds.modules })).min(1),
    marks: z.array(markSchema).optional(),
    note,
  }).gives(),
}
