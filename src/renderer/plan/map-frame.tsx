import type { ComponentProps, ReactNode } from 'react'
import { useAnswer } from '../api/queries'
import { Legend, type LegendEntry } from '../map/legend'
import { SiteMap } from '../map/site-map'

interface MapFrameProps extends Omit<ComponentProps<typeof SiteMap>, 'baseMap'> {
  readonly networkId: number
  readonly title: string
  readonly header?: ReactNode
  readonly legend: readonly LegendEntry[]
  /** Drawn over the map. */
  readonly children?: ReactNode
}

/** A network's map on its base map, between a header and a legend. */
export function MapFrame({ networkId, title, header, legend, children, ...map }: MapFrameProps): ReactNode {
  const baseMap = useAnswer('getBaseMap', { networkId }).data?.geoJson
  return (
    <section className="map-panel fill" aria-label={title}>
      {header && <header>{header}</header>}
      <div className="map-area">
        <SiteMap {...map} baseMap={baseMap} />
        {children}
      </div>
      <footer>
        <Legend entries={legend} />
      </footer>
    </section>
  )
}
