import { spawn } from 'node:child_process'
import { childProcessLauncher } from '../../jobs/child-process-launcher'
import { defaultWorkspace } from '../../jobs/home'
import { findInstallation } from '../../jobs/installation'
import { JobDied } from '../../jobs/run-job'
import { say, t } from '../../text/say'
import { BACKUP_TIMES } from '../../workspace/backups/backup-keeper'
import { openService } from '../../workspace/service/service'
import { hasDisplay } from '../desktop'
import { Server } from './server'

export interface ServeOptions {
  readonly workspace?: string
  readonly port: number
  readonly open?: boolean
}

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
}

function openInBrowser(address: string): void {
  const [program, ...args] = OPENERS[process.platform] ?? ['xdg-open']
  spawn(program, [...args, address], { stdio: 'ignore', detached: true })
    .on('error', () => console.error(t('cli.serve.no-browser')))
    .unref()
}

export async function serveUntilStopped(buildFolder: string, options: ServeOptions): Promise<void> {
  const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve).on('SIGHUP', resolve))
  // A `serve` that was restarted on a newer Node ends with the process that started it.
  const orphaned = new Promise((resolve) => process.on('disconnect', resolve))
  process.channel?.unref()
  const server = new Server(buildFolder, (name, request) => service.call(name, request))
  const service = openService({
    workspace: options.workspace ?? defaultWorkspace(),
    backupTimes: BACKUP_TIMES,
    launcher: childProcessLauncher(findInstallation(buildFolder)),
    onEvent: (event) => server.broadcast(event),
    logFault: (error) => console.error(error instanceof JobDied ? error.message : error),
  })
  try {
    const address = await server.listen(options.port)
    console.log(address)
    console.error(t('cli.serve.started', { workspace: service.workspace }))
    for (const warning of await service.warnings()) console.error(say(warning))
    if (options.open && hasDisplay()) openInBrowser(address)
    await Promise.race([stopped, orphaned])
  } finally {
    server.close()
    await service.close()
  }
}
