// Gathers native HiGHS and the licences, and has electron-builder pack them with the build.
import { execFileSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { build } from 'electron-builder'
import { findElectron } from '../electron.mjs'
import { condaPrefix, root } from '../toolchain.mjs'
import { highsLibraries } from './conda-libraries.mjs'
import { configuration } from './configuration.mjs'
import { thirdPartyLicences } from './licences.mjs'

function gatherExtras() {
  if (!existsSync(condaPrefix))
    throw new Error('The app is packed with native HiGHS. Install micromamba, and run this again.')
  const extras = join(root, 'dist/extras')
  rmSync(extras, { recursive: true, force: true })
  mkdirSync(join(extras, 'highs'), { recursive: true })
  const libraries = highsLibraries(condaPrefix)
  for (const { name, path } of libraries) copyFileSync(path, join(extras, 'highs', name))
  const records = [...new Set(libraries.map(({ record }) => record))]
  writeFileSync(join(extras, 'THIRD-PARTY-LICENCES.txt'), thirdPartyLicences(condaPrefix, records))
  return extras
}

/** The locked version, which electron-builder downloads, unless the `electron` package's own switch names another. */
function chooseElectron() {
  const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH
  if (!electronDist) {
    return { electronVersion: JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).devDependencies.electron }
  }
  const program = findElectron()
  if (!program) throw new Error(`ELECTRON_OVERRIDE_DIST_PATH names ${electronDist}, which holds no Electron.`)
  const options = { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' }, encoding: 'utf8' }
  const electronVersion = execFileSync(program, ['-p', 'process.versions.electron'], options).trim()
  console.error(`dist: packing Electron ${electronVersion} from ${electronDist}. Use this build for tests only.`)
  return { electronVersion, electronDist }
}

try {
  const { dir } = parseArgs({ options: { dir: { type: 'boolean' } } }).values
  const config = configuration({ extras: gatherExtras(), ...chooseElectron() })
  await build({ projectDir: root, config, dir, publish: 'never' })
} catch (error) {
  console.error(`dist: ${error.message}`)
  process.exitCode = 1
}
