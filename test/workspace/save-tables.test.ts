import { expect, test } from 'vitest'
import { NO_TABLES } from '../../src/model/tables'
import { faultsIn } from '../../src/workspace/networks/save-tables'

test('a swapped position is refused when it is new, and stands in the way of nothing once it is stored', () => {
  const hubs = [1, 2, 3, 4].map((number) => ({ hub_id: `H${number}`, lat: 50.1 + number / 100, lon: 8.61 }))
  const before = { ...NO_TABLES, hubs }
  const swapped = { ...NO_TABLES, hubs: [...hubs, { hub_id: 'N', lat: 8.63, lon: 50.125 }] }
  expect(faultsIn(swapped, before)).toMatchObject([{ file: 'hubs', row: 5, column: 'lat' }])
  expect(faultsIn({ ...swapped, settings: { pooling_km: 0 } }, swapped)).toEqual([])
})
