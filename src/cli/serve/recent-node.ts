import { fork } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { InputError } from '../../app/input'
import type { ServeOptions } from '../app'

/** On anything older, loading better-sqlite3 crashes the process. */
export const isNodeRecent = Number.parseInt(process.versions.node) >= 22

/** Where the set-up script may have put a Node, under `.toolchain`. */
const INSTALLED = [
  'conda/bin/node',
  'conda/node.exe',
  ...['node', 'node.exe'].map((name) => `node/node_modules/node/bin/${name}`),
]

/** Runs `serve` again on the Node that set-up installed. It ends when this process does. */
export async function serveOnRecentNode(buildFolder: string, { workspace, port, open }: ServeOptions): Promise<void> {
  const execPath = INSTALLED.map((path) => join(buildFolder, '../../.toolchain', path)).find(existsSync)
  if (!execPath || execPath === process.execPath) {
    throw new InputError(
      `The workspace needs Node 22 or later, and this is ${process.version}. ` +
        `Run "npm run setup" in ${join(buildFolder, '../..')}, which installs one beside the project.`,
    )
  }
  const args = [
    'serve',
    `--port=${port}`,
    ...(workspace ? [`--workspace=${workspace}`] : []),
    ...(open ? ['--open'] : []),
  ]
  const child = fork(join(buildFolder, 'cli.cjs'), args, { execPath, execArgv: [] })
  // Not a signal, which on Windows would kill it before it had closed the workspace.
  const stop = (): void => void (child.connected && child.disconnect())
  process.on('SIGINT', stop).on('SIGTERM', stop)
  const [code] = await once(child, 'exit')
  process.exitCode = code ?? 1
}
