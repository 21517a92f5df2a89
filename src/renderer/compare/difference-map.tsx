import { useMemo, useState, type ReactNode } from 'react'
import type { ComparedSite, RunComparison } from '../../api/compare'
import { useAnswer } from '../api/queries'
import { Legend, type LegendEntry } from '../map/legend'
import type { MapSite, Scene } from '../map/scene'
import { SiteMap } from '../map/site-map'
import { describeRisk } from '../plan/wording'
import {
  capitalise,
  counted,
  formatChange,
  formatDayAndMonth,
  formatParcels,
  formatWeek,
  Segmented,
  SelectField,
} from '../ui'
import { TELLING_RISK } from '../../model/comparison'

const MEASURES = [
  { value: 'modules', label: 'Modules' },
  { value: 'risk', label: 'Risk' },
] as const

type Measure = (typeof MEASURES)[number]['value']

const LEGENDS: Record<Measure, readonly LegendEntry[]> = {
  modules: [
    { symbol: 'gains', meaning: 'More in B' },
    { symbol: 'loses', meaning: 'Fewer in B' },
    { symbol: 'steady', meaning: 'The same' },
    { symbol: 'move', meaning: 'Move that B adds' },
  ],
  risk: [
    { symbol: 'risk-high', meaning: 'More overflow in B' },
    { symbol: 'loses', meaning: 'Less in B' },
    { symbol: 'steady', meaning: `Within ${100 * TELLING_RISK} points` },
  ],
}

interface DifferenceMapProps {
  readonly networkId: number
  readonly comparison: RunComparison
  readonly selectedId: string | null
  readonly onSelect: (siteId: string | null) => void
  readonly onWeek: (index: number) => void
}

export function DifferenceMap({ networkId, comparison, selectedId, onSelect, onWeek }: DifferenceMapProps): ReactNode {
  const { sites, moves, weeks, weekIndex } = comparison
  const [measure, setMeasure] = useState<Measure>('modules')
  const baseMap = useAnswer('getBaseMap', { networkId }).data?.geoJson
  const scene = useMemo((): Scene => {
    const added = moves.flatMap(({ from, to, modules: [a, b] }) => (b > a ? [{ from, to, modules: b - a }] : []))
    // In an order that stays from week to week, so that crowded marks do too.
    const marks = sites.map((site) => markOf(site, measure)).sort((a, b) => (a.id < b.id ? -1 : 1))
    return { sites: marks, moves: measure === 'modules' ? added : [], links: [] }
  }, [sites, moves, measure])
  const weekOptions = weeks.map(([a, b], index) => ({
    value: `${index}`,
    label: a === b ? capitalise(formatWeek(a)) : `${formatDayAndMonth(a)} against ${formatDayAndMonth(b)}`,
  }))
  return (
    <section className="map-panel" aria-label="Map of the differences">
      <header>
        <SelectField
          label="Week"
          labelPlace="hidden"
          value={`${weekIndex}`}
          options={weekOptions}
          onChange={(index) => onWeek(Number(index))}
        />
        <span className="push" />
        <Segmented label="Show differences in" options={MEASURES} value={measure} onChange={setMeasure} />
      </header>
      <div className="map-area">
        <SiteMap
          {...{ scene, selectedId, baseMap }}
          label={`Map of ${counted(sites.filter(({ differs }) => differs).length, 'site')} with differences`}
          onPick={(site) => onSelect(site?.id ?? null)}
          describe={({ id }) => <SiteTip site={sites.find((site) => site.id === id)!} />}
        />
      </div>
      <footer>
        <Legend entries={[...LEGENDS[measure], { symbol: 'depot', meaning: 'Depot' }]} />
      </footer>
    </section>
  )
}

function markOf({ id, name, lat, lon, cell, values, moreModules, moreRisk }: ComparedSite, measure: Measure): MapSite {
  const site = { id, name, lat, lon, cell, modules: Math.max(...values.map((one) => one?.modules ?? 0)) }
  if (measure === 'risk') {
    if (Math.abs(moreRisk) < TELLING_RISK) return { ...site, tone: 'steady' }
    return moreRisk > 0 ? { ...site, tone: 'risk-high', badge: '!' } : { ...site, tone: 'loses' }
  }
  if (moreModules === 0) return { ...site, tone: 'steady' }
  return { ...site, tone: moreModules > 0 ? 'gains' : 'loses', badge: formatChange(moreModules) }
}

function SiteTip({ site }: { site: ComparedSite }): ReactNode {
  return site.values.map((one, side) => {
    const facts = one && [
      counted(one.modules, 'module'),
      one.peakParcels !== undefined && `peak ${formatParcels(one.peakParcels)}`,
      one.risk !== undefined && `overflow ${describeRisk(one.risk)}`,
    ]
    return (
      <span key={side}>
        {'AB'[side]}: {facts ? facts.filter(Boolean).join(', ') : 'not in this plan'}
      </span>
    )
  })
}
