/** The hubs that moving modules cannot put right: those that are full at their limit, and those that stand nearly empty. */
import { max, mean, quantile, range, sort } from 'd3-array'
import { parcelsHeld } from '../../model/doors'
import { msg } from '../../model/message'
import type { PeriodReport, SiteToReview } from '../../model/period-report'
import { MAX_MODULES, type Settings } from '../../model/settings'
import type { SiteUse } from './site-use'

/** Fewer days with a reading say too little. */
const MIN_DAYS = 14
/** Of its days at its limit. A hub that is full on each working day is so on five in seven, less holidays. */
const FULL_SHARE = 0.6
/** At most this share of its room was taken, on at least this share of days. */
const EMPTY = { room: 0.2, days: 0.9 }
const MOST_OF_EACH = 5

type Found = SiteToReview & { readonly weight: number }

export function sitesToReview(settings: Settings, sites: readonly SiteUse[]): PeriodReport['toReview'] {
  // Nothing can be tried at a hub that has closed for good, or is about to.
  const lasting = sites.filter(({ hub }) => hub.closes === undefined)
  const [full, empty] = [fullAtLimit, nearlyEmpty].map((judge) =>
    sort(
      lasting.flatMap((site) => judge(settings, site) ?? []),
      ({ weight }) => -weight,
    ),
  )
  const shown = [full, empty].flatMap((found) => found.slice(0, MOST_OF_EACH))
  const counts = { full: full.length, empty: empty.length, most: MOST_OF_EACH }
  const summary = sites.every(({ days }) => days.length < MIN_DAYS)
    ? msg('period.review.too-short', { days: MIN_DAYS })
    : shown.length === 0
      ? msg('period.review.none')
      : msg('period.review.found', { ...counts, isCut: shown.length < full.length + empty.length })
  return { summary, sites: shown.map(({ weight: _weight, ...site }) => site) }
}

function modulesFor(settings: Settings, { hub }: SiteUse, parcels: number): number {
  return range(1, MAX_MODULES).find((modules) => parcelsHeld(modules, settings, hub) >= parcels) ?? MAX_MODULES
}

function fullAtLimit(settings: Settings, site: SiteUse): Found | undefined {
  const { id: hub_id, name, max_modules: limit } = site.hub
  const days = site.days.filter(({ modules }) => modules >= limit)
  const full = days.filter(({ isFull }) => isFull).length
  if (site.lastModules < limit || days.length < MIN_DAYS || full < FULL_SHARE * days.length) return undefined
  const enough = modulesFor(
    settings,
    site,
    quantile(days, 0.95, ({ wanted }) => wanted)!,
  )
  const max_modules = Math.min(MAX_MODULES, Math.max(site.lastModules + 1, enough))
  return {
    hubId: hub_id,
    name,
    finding: msg('period.review.full', { full, days: days.length, limit }),
    proposal: msg('period.review.raise', { name, modules: max_modules }),
    changes: [{ kind: 'hub', hub_id, max_modules }],
    weight: site.overflow + site.diverted + full,
  }
}

function nearlyEmpty(settings: Settings, site: SiteUse): Found | undefined {
  const { hub, lastModules: modules } = site
  const { id: hub_id, name } = hub
  // What it held before it was last cut down says nothing against its present size.
  const room = parcelsHeld(modules, settings, hub)
  const days = site.days.filter((day) => day.modules > 0)
  const quiet = days.filter((day) => !day.isFull && day.held <= EMPTY.room * Math.min(room, day.room)).length
  if (modules === 0 || days.length < MIN_DAYS || quiet < EMPTY.days * days.length) return undefined
  const usual = mean(days, ({ held }) => held)!
  const needed = Math.min(
    modules - 1,
    modulesFor(
      settings,
      site,
      max(days, ({ held }) => held)!,
    ),
  )
  const isNeeded = needed > 0 && usual > EMPTY.room * parcelsHeld(1, settings, hub)
  return {
    hubId: hub_id,
    name,
    finding: msg('period.review.empty', { quiet, days: days.length, share: EMPTY.room, usual, room }),
    proposal: isNeeded ? msg('period.review.shrink', { name, modules: needed }) : msg('period.review.close', { name }),
    changes: [
      isNeeded
        ? { kind: 'hub', hub_id, max_modules: needed, min_modules: Math.min(needed, hub.min_modules) }
        : { kind: 'close_hub', hub_id },
    ],
    weight: modules * hub.holding_cost * (1 - usual / room),
  }
}
