// The released version, built from this checkout's git history, as a baseline for times.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { root, runNpm } from '../../scripts/toolchain.mjs'

export const RELEASED = 'cd0a217'

/** Returns the folder. It has its own locked packages, and borrows this checkout's HiGHS. */
export function buildReleased(scratch) {
  const folder = join(scratch, RELEASED)
  mkdirSync(folder)
  const archive = execFileSync('git', ['archive', RELEASED], { cwd: root, maxBuffer: 2 ** 28 })
  execFileSync('tar', ['-x'], { cwd: folder, input: archive })
  if (existsSync(join(root, '.toolchain')))
    symlinkSync(join(root, '.toolchain'), join(folder, '.toolchain'), 'junction')
  const flags = ['--ignore-scripts', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error', '--prefix', folder]
  if (runNpm(['ci', ...flags], { stdio: ['ignore', 'ignore', 2] }) !== 0)
    throw new Error(`${RELEASED} cannot be installed.`)
  const builder = join(folder, 'node_modules/electron-vite/bin/electron-vite.js')
  execFileSync(process.execPath, [builder, 'build', '--logLevel', 'error'], { cwd: folder, stdio: 'pipe' })
  return folder
}
