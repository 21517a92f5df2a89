import type { ReactNode } from 'react'
import type { Position } from '../../model/geography'
import { PositionPicker } from '../map/position-picker'
import { t, type Form } from '../ui'

export const POSITION_FIELDS = {
  lat: { label: t('data.site.latitude'), unit: '°N' },
  lon: { label: t('data.site.longitude'), unit: '°E' },
}

/** A map that follows a form's coordinates, and sets them on a click. */
export function PositionMap(props: {
  form: Pick<Form<'lat' | 'lon'>, 'values' | 'set'>
  hubs: readonly Position[]
  name?: string
}): ReactNode {
  const { form, hubs, name } = props
  const { lat, lon } = form.values
  return (
    <PositionPicker
      {...{ hubs, name }}
      value={typeof lat === 'number' && typeof lon === 'number' ? { lat, lon } : null}
      onChange={(picked) => form.set({ lat: picked.lat.toFixed(5), lon: picked.lon.toFixed(5) })}
    />
  )
}
