/** What `hubshift doctor` finds. Each program is really started, since a file that is there may still not run. */
import { spawnSync } from 'node:child_process'
import { version } from '../../../package.json'
import { homeFolder } from '../../jobs/home'
import { installedNode, isNodeRecent, productFolder, toolchainOf } from '../../jobs/installation'
import type { JobLauncher } from '../../jobs/protocol'
import { runJob } from '../../jobs/run-job'
import { msg, type Message } from '../../model/message'
import { findElectron, hasDisplay } from '../desktop'
import type { Words } from '../text'

const TIMEOUT_MS = 20_000

export async function examine(launcher: JobLauncher): Promise<[part: Message, finding: Words][]> {
  const { buildFolder } = launcher.installation
  const { platform, arch } = process
  return [
    [
      msg('doctor.product.label'),
      msg('doctor.product', { version, platform, arch, folder: productFolder(buildFolder) }),
    ],
    [msg('doctor.engine.label'), await engine(launcher)],
    [msg('doctor.node.label'), node(buildFolder)],
    [msg('doctor.electron.label'), electron(buildFolder)],
    [msg('doctor.home.label'), homeFolder()],
  ]
}

async function engine(launcher: JobLauncher): Promise<Message> {
  try {
    const found = await runJob(launcher, 'engine', undefined)
    if (found.name === 'native') return msg('doctor.engine.native', { version: found.version, library: found.library })
    return msg('doctor.engine.wasm', { reason: found.whyNotNative })
  } catch (error) {
    return msg('doctor.engine.none', { library: launcher.installation.highsLibrary, cause: (error as Error).message })
  }
}

function node(buildFolder: string): Message {
  const running = msg('doctor.found', { version: process.versions.node, path: process.execPath })
  if (isNodeRecent) return running
  const { conda, npmNode } = toolchainOf(buildFolder)
  const path = installedNode({ conda, npmNode })
  if (!path) return msg('doctor.node.too-old', { running })
  const found = versionOf('node', path)
  if (found) return msg('doctor.node.restarts', { running, version: found, path })
  return msg('doctor.node.broken', { running, path, folder: path.startsWith(conda) ? conda : npmNode })
}

function electron(buildFolder: string): Message {
  const path = findElectron(buildFolder)
  if (!path) return msg('doctor.electron.missing')
  const found = versionOf('electron', path)
  if (!found) return msg('doctor.electron.broken', { path })
  return msg(hasDisplay() ? 'doctor.found' : 'doctor.electron.no-display', { version: found, path })
}

function versionOf(part: 'node' | 'electron', program: string): string | undefined {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' }
  const asked = spawnSync(program, ['-p', `process.versions.${part}`], { env, encoding: 'utf8', timeout: TIMEOUT_MS })
  return asked.status === 0 ? asked.stdout.trim() : undefined
}
