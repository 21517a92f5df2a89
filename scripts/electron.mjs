// The set-up step that only `npm start` and the screen tests need: Electron's binary.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root, runNode, toolchain } from './toolchain.mjs'

const DOWNLOAD_LIMIT_MS = 5 * 60_000
const RETRY_AFTER_MS = 7 * 24 * 3_600_000
const EXECUTABLES = { win32: 'electron.exe', darwin: 'Electron.app/Contents/MacOS/Electron' }
const electronPackage = join(root, 'node_modules/electron')
const failureStamp = join(toolchain, 'electron-failed')

export const lacksDisplay = process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY

const say = (message) => console.error(`setup: ${message}`)
const readIfThere = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined)

/** Electron's executable, or undefined. Loading the package to ask would start a download. */
export function findElectron() {
  const folder = process.env.ELECTRON_OVERRIDE_DIST_PATH || join(electronPackage, 'dist')
  return [join(folder, EXECUTABLES[process.platform] ?? 'electron')].find(existsSync)
}

/** Lets the package fetch its binary. A failure is remembered for a week, so that a laptop with no network starts at once. */
export function installElectron() {
  if (findElectron() || process.env.ELECTRON_OVERRIDE_DIST_PATH) return
  const { version } = JSON.parse(readFileSync(join(electronPackage, 'package.json'), 'utf8'))
  const [failedVersion, failedAt] = readIfThere(failureStamp)?.split(' ') ?? []
  if (failedVersion === version && Date.now() - Number(failedAt) < RETRY_AFTER_MS) {
    return say(`Electron could not be downloaded last time. To try again, delete ${failureStamp}`)
  }
  say(`downloading Electron ${version}, for at most ${DOWNLOAD_LIMIT_MS / 60_000} minutes`)
  const limits = { stdio: ['ignore', 2, 'ignore'], timeout: DOWNLOAD_LIMIT_MS, killSignal: 'SIGKILL' }
  runNode('node_modules/electron/install.js', [], limits)
  if (existsSync(join(electronPackage, 'path.txt'))) return rmSync(failureStamp, { force: true })
  // Half of an unpacked download would pass for an installation.
  rmSync(join(electronPackage, 'dist'), { recursive: true, force: true })
  mkdirSync(toolchain, { recursive: true })
  writeFileSync(failureStamp, `${version} ${Date.now()}`)
  say('that failed, so the screens will run in a browser. "npx install-electron" shows why')
}
