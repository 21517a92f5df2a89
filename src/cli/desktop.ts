import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { STARTED_LINE } from '../api/transport'
import { msg, type Message } from '../model/message'
import { t } from '../text/say'
import type { Words } from './text'

export function hasDisplay(): boolean {
  const isNative = process.platform === 'win32' || process.platform === 'darwin'
  return isNative || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
}

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  win32: 'electron.exe',
  darwin: 'Electron.app/Contents/MacOS/Electron',
}

/** Where the `electron` package keeps its binary. Loading the package to ask would start a download. */
export function findElectron(buildFolder: string): string | undefined {
  try {
    const folder =
      process.env.ELECTRON_OVERRIDE_DIST_PATH ||
      join(dirname(createRequire(join(buildFolder, 'cli.cjs')).resolve('electron/package.json')), 'dist')
    return [join(folder, EXECUTABLES[process.platform] ?? 'electron')].find(existsSync)
  } catch {
    return undefined
  }
}

/** Runs the desktop app until it is closed. Resolves to the reason if it could not start. */
export async function runDesktop(
  buildFolder: string,
  workspace: string | undefined,
  switches: readonly string[] = [],
): Promise<Message | undefined> {
  if (!hasDisplay()) return msg('cli.desktop.no-display')
  const electron = findElectron(buildFolder)
  if (!electron) return msg('cli.desktop.no-electron')
  const args = [
    join(buildFolder, '../..'),
    // Chromium refuses to start its sandbox as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(workspace ? [`--workspace=${workspace}`] : []),
    ...switches,
  ]
  // Terminals inside editors set this, and it would turn Electron into a plain Node.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
  const child = spawn(electron, args, { env, stdio: ['ignore', 'pipe', 'inherit'] })
  let [hasStarted, isStopped] = [false, false]
  child.stdout.on('data', (text: Buffer) => (hasStarted ||= text.includes(STARTED_LINE)))
  const stop = (): void => {
    isStopped = true
    child.kill()
  }
  process.on('SIGINT', stop).on('SIGTERM', stop)
  const failure = await new Promise<Words | undefined>((resolve) => {
    child.on('error', (error) => resolve(error.message))
    child.on('exit', (code, signal) =>
      resolve(code === 0 ? undefined : (signal ?? msg('cli.desktop.exit-status', { code }))),
    )
  })
  process.off('SIGINT', stop).off('SIGTERM', stop)
  if (failure === undefined || isStopped) return undefined
  if (!hasStarted) return msg('cli.desktop.failed-to-start', { failure })
  console.error(t('cli.desktop.crashed', { failure }))
  process.exitCode = 1
  return undefined
}
