/** Two plans, site by site, in one of their compared weeks. */
import { both, MIN_RISK_DIFFERENCE, type Pair, type Side } from '../../model/comparison'
import type { MoveComparison, SiteComparison, SiteInPlan, WeekComparison } from '../../model/comparison'
import type { PlanWeek } from '../../model/plan'
import { completeSettings } from '../../model/settings'
import { comparedWeeks } from './comparison'
import { siteNames } from './input-differences'

/** `index` counts the compared weeks from 0. */
export function compareWeek(sides: Pair<Side>, index: number): WeekComparison {
  const weeks = both(comparedWeeks(both(sides, ({ plan }) => plan)), (own) => own[index])
  const parcelM3 = both(sides, ({ input }) => input && completeSettings(input.settings).parcel_m3)
  const nameOf = siteNames(sides)
  const sites = [...new Set(weeks.flatMap(({ modules }) => Object.keys(modules)))].map((id): SiteComparison => {
    const values = both(weeks, (week, side) => siteIn(week, id, parcelM3[side]))
    const [a, b] = values
    const [moreModules, moreRisk] = [(b?.modules ?? 0) - (a?.modules ?? 0), (b?.risk ?? 0) - (a?.risk ?? 0)]
    const differs = !a || !b || moreModules !== 0 || Math.abs(moreRisk) >= MIN_RISK_DIFFERENCE
    return { id, name: nameOf(id), values, moreModules, moreRisk, differs }
  })
  sites.sort((a, b) => Math.abs(b.moreModules) - Math.abs(a.moreModules) || Math.abs(b.moreRisk) - Math.abs(a.moreRisk))
  return { sites, moves: differingMoves(weeks) }
}

function siteIn({ modules, hubs }: PlanWeek, id: string, parcelM3: number | undefined): SiteInPlan | null {
  if (!Object.hasOwn(modules, id)) return null
  if (!Object.hasOwn(hubs, id)) return { modules: modules[id] }
  const { overflow_risk, peak_m3 } = hubs[id]
  return { modules: modules[id], risk: overflow_risk, peakParcels: parcelM3 && peak_m3 / parcelM3 }
}

function differingMoves(weeks: Pair<PlanWeek>): MoveComparison[] {
  const routes = new Map<string, { from: string; to: string; modules: [number, number] }>()
  weeks.forEach(({ moves }, side) => {
    for (const { from, to, modules } of moves) {
      const key = JSON.stringify([from, to])
      if (!routes.has(key)) routes.set(key, { from, to, modules: [0, 0] })
      routes.get(key)!.modules[side] += modules
    }
  })
  return [...routes.values()].filter(({ modules }) => modules[0] !== modules[1])
}
