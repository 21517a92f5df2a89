// The released version, built from this checkout's git history, as a baseline for times.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/toolchain.mjs'

export const RELEASED = 'cd0a217'

/** Returns the folder. It borrows this checkout's packages and HiGHS. */
export function buildReleased(scratch) {
  const folder = join(scratch, RELEASED)
  mkdirSync(folder)
  const archive = execFileSync('git', ['archive', RELEASED], { cwd: root, maxBuffer: 2 ** 28 })
  execFileSync('tar', ['-x'], { cwd: folder, input: archive })
  for (const name of ['node_modules', '.toolchain']) {
    if (existsSync(join(root, name))) symlinkSync(join(root, name), join(folder, name), 'junction')
  }
  const builder = join(root, 'node_modules/electron-vite/bin/electron-vite.js')
  execFileSync(process.execPath, [builder, 'build', '--logLevel', 'error'], { cwd: folder, stdio: 'pipe' })
  return folder
}
