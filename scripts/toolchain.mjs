// How the scripts find and run programs, those that `hubshift setup` has fetched among them.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('..', import.meta.url))
export const toolchain = join(root, '.toolchain')
export const condaPrefix = join(toolchain, 'conda')
const npmNodePrefix = join(toolchain, 'node')

const isWindows = process.platform === 'win32'

/** better-sqlite3 crashes on anything older than Node 22. */
const isSystemNodeRecent = Number.parseInt(process.versions.node) >= 22

/** A Node of version 22 or later: the running one, or one that set-up installed. Undefined if there is none. */
export function recentNode() {
  if (isSystemNodeRecent) return process.execPath
  return [
    join(condaPrefix, isWindows ? 'node.exe' : 'bin/node'),
    join(npmNodePrefix, 'node_modules/node/bin', isWindows ? 'node.exe' : 'node'),
  ].find(existsSync)
}

export function findOnPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  return folders.map((folder) => join(folder, isWindows ? `${name}.exe` : name)).find(existsSync)
}

/** Runs a program to its end in the project's folder, and returns its exit status. */
export function run(program, args, options = {}) {
  return spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options }).status ?? 1
}

/** npm's own script, where that can be found. On Windows `npm` itself needs a shell. */
export const npmScript = [
  process.env.npm_execpath,
  join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js'),
].find((path) => path?.endsWith('npm-cli.js') && existsSync(path))

export function runNpm(args, options) {
  return npmScript ? run(process.execPath, [npmScript, ...args], options) : run('npm', args, options)
}

/** Runs a script on the recent Node, or on this one if there is no other. */
export function runNode(script, args, options) {
  return run(recentNode() ?? process.execPath, [join(root, script), ...args], options)
}
