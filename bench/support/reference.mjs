// The case maker and the reference solver, which lie beside the checkout or where HUBSHIFT_SHARED says.
import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { root } from '../../scripts/toolchain.mjs'

const run = promisify(execFile)

export function sharedTool(path) {
  const tool = join(process.env.HUBSHIFT_SHARED ?? join(root, '../shared'), path)
  if (!existsSync(tool)) throw new Error(`${tool} is missing. Set HUBSHIFT_SHARED to the folder that holds ${path}.`)
  return tool
}

export async function makeCase(folder, options) {
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)])
  await run(process.execPath, [sharedTool('tools/make-case.mjs'), folder, ...flags])
  return folder
}

/** Runs `sketch` or `check`, each of which ends with one line of JSON. */
export async function reference(...args) {
  const { stdout } = await run('bash', [sharedTool('reference/run'), ...args.map(String)])
  return JSON.parse(stdout.trim().split('\n').at(-1))
}
