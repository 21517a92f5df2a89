import { readFileSync } from 'node:fs'
import { expect } from 'vitest'

export const input = (path) => readFileSync(new URL(`../inputs/${path}`, import.meta.url))

export const FOUR_HUBS = [
  ['A1', 52.40812, 16.93401],
  ['B2', 52.42155, 16.91277],
  ['C3', 52.39533, 16.95068],
  ['D4', 52.41377, 16.89842],
]

export const csvOf = (rows) => rows.map((row) => row.join(',')).join('\n')

export function expectHubs({ isReady, messages, rows }, hubs = FOUR_HUBS, digits = 5) {
  expect(isReady, messages).toBe(true)
  expect(rows).toMatchObject(
    hubs.map(([hub_id, lat, lon]) => ({ hub_id, lat: expect.closeTo(lat, digits), lon: expect.closeTo(lon, digits) })),
  )
}

/** The parcels of each hub, in a history that must have been accepted. */
export function parcelsOf({ isReady, messages, rows }) {
  expect(isReady, messages).toBe(true)
  const parcels = {}
  for (const [hub, , pickups, deliveries] of rows.map((row) => row.split(' '))) {
    parcels[hub] = (parcels[hub] ?? 0) + Number(pickups) + Number(deliveries)
  }
  return parcels
}
