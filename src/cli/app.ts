/** `hubshift app` and `hubshift serve`.  What each needs is loaded only when it runs. */
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { isNodeRecent } from '../jobs/installation'
import type { JobLauncher } from '../jobs/protocol'
import { t } from '../text/say'
import { wholeNumber } from './options'
import type { ServeOptions } from './serve/serve'

const WORKSPACE = ['--workspace <file>', 'the workspace to open or create, in place of the usual one'] as const

async function serve(buildFolder: string, options: ServeOptions): Promise<void> {
  if (!isNodeRecent) return (await import('./serve/recent-node')).serveOnRecentNode(buildFolder, options)
  const { serveUntilStopped } = await import('./serve/serve')
  return serveUntilStopped(buildFolder, options)
}

async function app(buildFolder: string, switches: string[], workspace?: string): Promise<void> {
  const { runDesktop } = await import('./desktop')
  const whyNot = await runDesktop(buildFolder, workspace, switches)
  if (whyNot === undefined) return
  console.error(t('cli.desktop.cannot-open', { reason: whyNot }))
  return serve(buildFolder, { workspace, port: 0, open: true })
}

export function addAppCommands(program: Command, { installation: { buildFolder } }: JobLauncher): void {
  program
    .command('app')
    .description('open the desktop app, or serve it where Electron or a display is missing')
    .argument('[switches...]', 'for Electron, after "--", such as --disable-gpu')
    .option(...WORKSPACE, (path) => resolve(path))
    .action((switches: string[], { workspace }: ServeOptions) => app(buildFolder, switches, workspace))
  program
    .command('serve')
    .description('offer the app to a browser on this computer')
    .option(...WORKSPACE, (path) => resolve(path))
    .option('--port <n>', 'the port; 0 takes any that is free', wholeNumber(0, 65_535), 0)
    .option('--open', 'open the address in the default browser')
    .action((options: ServeOptions) => serve(buildFolder, options))
}
