import { useMemo, type ReactNode } from 'react'
import type { Position } from '../../model/geography'
import type { MapSite, Scene } from './scene'
import { SiteMap } from './site-map'

const PICKED = 'picked'

interface PositionPickerProps {
  /** To steer by. */
  readonly hubs: readonly (Position & { readonly name?: string })[]
  readonly value: Position | null
  readonly onChange: (position: Position) => void
  /** What is being placed. */
  readonly name?: string
}

/** A small map on which a click places a site. Keep fields for the coordinates beside it, for the keyboard. */
export function PositionPicker({ hubs, value, onChange, name = 'Depot' }: PositionPickerProps): ReactNode {
  const [lat, lon] = [value?.lat ?? NaN, value?.lon ?? NaN]
  const isPlaced = Math.abs(lat) <= 90 && Math.abs(lon) <= 180
  const scene = useMemo((): Scene => {
    const sites = hubs.map((hub, index): MapSite => {
      return {
        lat: hub.lat,
        lon: hub.lon,
        id: `${index}`,
        name: hub.name ?? 'Hub',
        cell: '',
        modules: 1,
        tone: 'steady',
      }
    })
    if (isPlaced) sites.push({ lat, lon, id: PICKED, name, modules: 0, tone: 'steady' })
    return { sites, moves: [], links: [] }
  }, [hubs, lat, lon, isPlaced, name])
  const round = (degrees: number): number => Number(degrees.toFixed(5))
  return (
    <div className="position-picker">
      <SiteMap
        scene={scene}
        label={`${name}: click the map to place it`}
        selectedId={isPlaced ? PICKED : null}
        onPick={(_, position) => onChange({ lat: round(position.lat), lon: round(position.lon) })}
      />
    </div>
  )
}
