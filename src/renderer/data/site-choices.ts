import type { Site } from '../../model/network'
import type { Choice } from '../ui'
import { sortRows } from '../ui/sort-rows'

/** Sites to choose among, by name. Names need not be unique, so the id follows. */
export function siteChoices(sites: readonly Pick<Site, 'id' | 'name'>[]): Choice<string>[] {
  const choices = sites.map(({ id, name }) => ({ value: id, label: name === id ? id : `${name} (${id})` }))
  return sortRows(choices, ({ label }) => label)
}
