import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Installation } from './jobs/protocol'

const LIBRARY_IN_ENVIRONMENT: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Library/bin/highs.dll',
  darwin: 'lib/libhighs.dylib',
}

/**
 * Finds the product's parts, given the folder of an entry file. Native HiGHS is the library that
 * `HUBSHIFT_HIGHS_LIBRARY` names, or else the one that the set-up script installed.
 */
export function findInstallation(buildFolder: string): Installation {
  const environment = join(buildFolder, '../../.toolchain/conda')
  const installed = join(environment, LIBRARY_IN_ENVIRONMENT[process.platform] ?? 'lib/libhighs.so')
  const highsLibrary = process.env.HUBSHIFT_HIGHS_LIBRARY || (existsSync(installed) ? installed : undefined)
  return { buildFolder, highsLibrary }
}
