/** `hubshift app` and `hubshift serve`. What they need is loaded only when they run, so other commands start no slower. */
import { resolve } from 'node:path'
import type { Command } from 'commander'
import { isNodeRecent } from '../jobs/installation'
import { t } from '../text/say'
import { wholeNumber } from './options'
import type { ServeOptions } from './serve/serve'

const WORKSPACE = ['--workspace <file>', 'the workspace to open or create, in place of the usual one'] as const

async function serve(options: ServeOptions): Promise<void> {
  if (!isNodeRecent) return (await import('./serve/recent-node')).serveOnRecentNode(__dirname, options)
  const { serveUntilStopped } = await import('./serve/serve')
  return serveUntilStopped(__dirname, options)
}

async function app(switches: string[], { workspace }: Pick<ServeOptions, 'workspace'>): Promise<void> {
  const { runDesktop } = await import('./desktop')
  const whyNot = await runDesktop(__dirname, workspace, switches)
  if (whyNot === undefined) return
  console.error(t('cli.desktop.cannot-open', { reason: whyNot }))
  return serve({ workspace, port: 0, open: true })
}

export function addAppCommands(program: Command): void {
  program
    .command('app')
    .description('open the desktop app, or serve it where Electron or a display is missing')
    .argument('[switches...]', 'for Electron, after "--", such as --disable-gpu')
    .option(...WORKSPACE, (path) => resolve(path))
    .action(app)
  program
    .command('serve')
    .description('offer the app to a browser on this computer')
    .option(...WORKSPACE, (path) => resolve(path))
    .option('--port <n>', 'the port; 0 takes any that is free', wholeNumber(0, 65_535), 0)
    .option('--open', 'open the address in the default browser')
    .action(serve)
}
