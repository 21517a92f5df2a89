/** Turns a week of a plan into what the map draws, and its legend. */
import type { Diversion, PlanWeek } from '../../model/plan'
import type { LegendEntry } from '../map/legend'
import { hasShortArrows, isDepot, type MapLink, type MapSite, type Scene, type Tone } from '../map/scene'
import type { SiteRow } from './site-rows'

export type Colouring = 'change' | 'risk'

/** Shares of days with overflow, at which each tone begins. */
const RISK = { low: 0.005, some: 0.02, high: 0.1 }

/** Less than this in a week rounds to nothing, and is not worth a line. */
export const MIN_POOLED_PARCELS = 0.5

export function riskTone(risk: number): Tone {
  if (risk < RISK.low) return 'steady'
  return risk < RISK.some ? 'risk-low' : risk < RISK.high ? 'risk-some' : 'risk-high'
}

export function changeTone({ change, isClosed }: SiteRow): Tone {
  if (change === 0) return isClosed ? 'closed' : 'steady'
  return change > 0 ? 'gains' : 'loses'
}

export function mapSites(
  rows: readonly SiteRow[],
  colouring: Colouring | 'stock',
  found: ReadonlySet<SiteRow>,
): MapSite[] {
  return rows.map((row) => {
    const { id, name, cell, lat, lon, modules, change, outlook } = row
    const site = { id, name, cell, lat, lon, modules, isFaded: !found.has(row), isRuled: row.rules !== undefined }
    if (colouring === 'stock') return { ...site, tone: 'steady', badge: `${modules}` }
    if (colouring === 'change') {
      const badge = change === 0 ? undefined : `${change > 0 ? '+' : '−'}${Math.abs(change)}`
      return { ...site, tone: changeTone(row), badge }
    }
    const tone = row.isClosed ? 'closed' : riskTone(outlook?.risk ?? 0)
    return { ...site, tone, badge: tone === 'risk-high' ? '!' : undefined }
  })
}

/** One link for each pair of neighbours, whichever way their parcels go. */
export function poolingLinks(week: PlanWeek, parcelM3: number): MapLink[] {
  const pairs = new Map<string, Diversion>()
  for (const diversion of week.diversions) {
    const key = JSON.stringify([diversion.from, diversion.to].sort())
    pairs.set(key, { ...diversion, m3: diversion.m3 + (pairs.get(key)?.m3 ?? 0) })
  }
  return [...pairs.values()].filter(({ m3 }) => m3 / parcelM3 >= MIN_POOLED_PARCELS)
}

const TONE_ENTRIES: Record<Colouring | 'stock', readonly LegendEntry[]> = {
  stock: [],
  change: [
    { symbol: 'gains', meaning: 'Gains' },
    { symbol: 'loses', meaning: 'Gives up' },
    { symbol: 'steady', meaning: 'No change' },
  ],
  risk: [
    { symbol: 'steady', meaning: `Overflow on under ${100 * RISK.low}% of days` },
    { symbol: 'risk-low', meaning: `${100 * RISK.low}–${100 * RISK.some}%` },
    { symbol: 'risk-some', meaning: `${100 * RISK.some}–${100 * RISK.high}%` },
    { symbol: 'risk-high', meaning: `${100 * RISK.high}% or more` },
  ],
}

export function legendOf(scene: Scene, colouring: Colouring | 'stock'): LegendEntry[] {
  const entries: LegendEntry[] = [
    ...TONE_ENTRIES[colouring],
    { symbol: 'size', meaning: 'Area shows modules' },
    { symbol: 'depot', meaning: 'Depot' },
  ]
  const hasEmpty = scene.sites.some((site) => !isDepot(site) && site.tone === 'steady' && site.modules === 0)
  if (hasEmpty) entries.push({ symbol: 'empty', meaning: 'No modules' })
  if (scene.sites.some(({ tone }) => tone === 'closed')) entries.push({ symbol: 'closed', meaning: 'Closed' })
  if (scene.sites.some(({ isRuled }) => isRuled)) entries.push({ symbol: 'ruled', meaning: 'Has a rule' })
  if (scene.moves.length > 0) entries.push({ symbol: 'move', meaning: 'Move' })
  if (hasShortArrows(scene)) entries.push({ symbol: 'short-move', meaning: 'Short: to or from a depot' })
  if (scene.links.length > 0) entries.push({ symbol: 'link', meaning: 'Pooling' })
  return entries
}
