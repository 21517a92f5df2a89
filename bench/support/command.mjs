import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/toolchain.mjs'

/** Runs a command to its end, and throws if it fails. */
export function hubshift(...args) {
  execFileSync(process.execPath, [join(root, 'bin/hubshift.js'), ...args.map(String)], { stdio: 'pipe' })
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'))
