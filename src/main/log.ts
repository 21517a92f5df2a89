import { join } from 'node:path'
import { app } from 'electron'
// Not `electron-log/main`, which would open a channel of its own to the page.
import log from 'electron-log/node'
import { homeFolder } from '../jobs/home'

export { log }

export function logPath(): string {
  return join(homeFolder(), 'hubshift.log')
}

/** The log rolls over at 1 MB. It holds faults and versions, and none of the planner's tables. */
export function startLog(): void {
  log.transports.file.resolvePathFn = logPath
  log.transports.console.level = false
  process.on('uncaughtException', (error) => log.error(error))
  process.on('unhandledRejection', (error) => log.error(error))
  log.info(`hubshift ${app.getVersion()}, Electron ${process.versions.electron}, ${process.platform} ${process.arch}`)
}
