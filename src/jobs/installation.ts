/** Where the product's parts are: in a checkout, in a package that npm installed, or in the packed desktop app. */
import { existsSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import { homeFolder } from './home'
import type { Installation } from './protocol'

const LIBRARIES: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'Library/bin/highs.dll',
  darwin: 'lib/libhighs.dylib',
}
const LIBRARY_IN_ENVIRONMENT = LIBRARIES[process.platform] ?? 'lib/libhighs.so'
const isWindows = process.platform === 'win32'

/** On anything older, loading better-sqlite3 crashes the process. */
export const isNodeRecent = Number.parseInt(process.versions.node) >= 22

/** The folders that `hubshift setup` fills. */
export interface Toolchain {
  /** A conda environment. */
  readonly conda: string
  /** A project that holds npm's `node` package, for computers without conda. */
  readonly npmNode: string
}

/** The folder of `package.json`. */
export function productFolder(buildFolder: string): string {
  return join(buildFolder, '../..')
}

/** An installed package's own folder may be read-only, and is replaced at each update, so its programs go in the home folder. */
export function toolchainOf(buildFolder: string): Toolchain {
  const product = productFolder(buildFolder)
  const isCheckout = existsSync(join(product, 'scripts/setup.mjs'))
  const folder = isCheckout ? join(product, '.toolchain') : resolve(homeFolder(), 'toolchain')
  return { conda: join(folder, 'conda'), npmNode: join(folder, 'node') }
}

export function installedNode({ conda, npmNode }: Toolchain): string | undefined {
  return [
    join(conda, isWindows ? 'node.exe' : 'bin/node'),
    join(npmNode, 'node_modules/node/bin', isWindows ? 'node.exe' : 'node'),
  ].find(existsSync)
}

/** Where the packed app keeps HiGHS and the libraries that it needs. Undefined for any other installation. */
export function packedLibraries(buildFolder: string): string | undefined {
  const product = productFolder(buildFolder)
  return product.endsWith('.asar') ? join(product, '../highs') : undefined
}

/**
 * Finds the product's parts, given the folder of an entry file. Native HiGHS is the library that
 * `HUBSHIFT_HIGHS_LIBRARY` names, or else the one that was packed with the app or that `hubshift setup` installed.
 */
export function findInstallation(buildFolder: string): Installation {
  const packed = packedLibraries(buildFolder)
  // A packed library that has gone, as into a virus scanner's quarantine, is named when it fails to load.
  const own = packed
    ? join(packed, basename(LIBRARY_IN_ENVIRONMENT))
    : [join(toolchainOf(buildFolder).conda, LIBRARY_IN_ENVIRONMENT)].find(existsSync)
  return { buildFolder, highsLibrary: process.env.HUBSHIFT_HIGHS_LIBRARY || own }
}
