import type { ReactNode } from 'react'
import type { Position } from '../../model/geography'
import type { Form } from '../ui'
import { PositionMap } from './position-fields'

/** What hubs and depots share: an id, a name and an address above the site's own fields, beside its position. */
export function SiteForm(props: {
  form: Pick<Form<'name' | 'address' | 'lat' | 'lon'>, 'field' | 'values' | 'set'>
  idField: ReactNode
  hubs: readonly Position[]
  nameOnMap?: string
  children: ReactNode
}): ReactNode {
  const { form, idField, hubs, nameOnMap, children } = props
  return (
    <div className="site-form">
      <div className="stack">
        <div className="field-pair">
          {idField}
          {form.field('name')}
        </div>
        {form.field('address')}
        {children}
      </div>
      <div className="stack">
        <PositionMap form={form} hubs={hubs} name={nameOnMap} />
        <div className="field-pair">
          {form.field('lat')}
          {form.field('lon')}
        </div>
      </div>
    </div>
  )
}
