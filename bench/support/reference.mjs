// The case maker and the reference solver, which lie beside the checkout or where HUBSHIFT_SHARED says.
import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/toolchain.mjs'

function sharedTool(path) {
  const tool = join(process.env.HUBSHIFT_SHARED ?? join(root, '../shared'), path)
  if (!existsSync(tool)) throw new Error(`${tool} is missing. Set HUBSHIFT_SHARED to the folder that holds ${path}.`)
  return tool
}

export function makeCase(folder, options) {
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)])
  execFileSync(process.execPath, [sharedTool('tools/make-case.mjs'), folder, ...flags])
  return folder
}

/** Runs `sketch` or `check`, each of which ends with one line of JSON. */
export function reference(...args) {
  const output = execFileSync('bash', [sharedTool('reference/run'), ...args.map(String)], { encoding: 'utf8' })
  return JSON.parse(output.trim().split('\n').at(-1))
}
