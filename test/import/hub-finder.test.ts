import { expect, test } from 'vitest'
import { HubFinder } from '../../src/import/tables/hub-finder'

const HUBS = [
  { hub_id: 'A', name: 'Abbey' },
  { hub_id: 'B', name: 'Shop' },
  { hub_id: 'C', name: 'Shop' },
]

test('a hub’s own id or name wins over an alias', () => {
  const finder = new HubFinder(HUBS, { Abbey: 'B', C: 'B', Nord: 'B' })
  expect(['Abbey', 'C', 'Nord'].map((word) => finder.find(word))).toEqual(['A', 'C', 'B'])
  expect(finder.overruled).toEqual(['Abbey', 'C'])
})

test('an alias chooses among hubs of one name', () => {
  expect(new HubFinder(HUBS).find('Shop')).toBeUndefined()
  expect(new HubFinder(HUBS, { Shop: 'C' }).find('Shop')).toBe('C')
})
