import { readFileSync } from 'node:fs'
import type { Plugin } from 'vite'
import { cutDown, isForMaps, type EpsgEntry } from '../../src/import/values/epsg-entry'

/** Bundles only what is read of the 8 MB of epsg-index. */
export function epsgIndex(): Plugin {
  return {
    name: 'epsg-index',
    enforce: 'pre',
    load(id) {
      if (!id.endsWith('/epsg-index/all.json')) return undefined
      const entries = Object.entries<EpsgEntry>(JSON.parse(readFileSync(id, 'utf8')))
      const kept = entries.filter(([, entry]) => isForMaps(entry)).map(([code, entry]) => [code, cutDown(entry)])
      return JSON.stringify(Object.fromEntries(kept))
    },
  }
}
