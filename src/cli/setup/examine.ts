/** What `hubshift doctor` finds. Each program is really started, since a file that is there may still not run. */
import { spawnSync } from 'node:child_process'
import { version } from '../../../package.json'
import { installedNode, isNodeRecent, productFolder, toolchainOf } from '../../jobs/installation'
import type { JobLauncher } from '../../jobs/protocol'
import { runJob } from '../../jobs/run-job'
import { homeFolder } from '../../jobs/home'
import { findElectron, hasDisplay } from '../desktop'
import { say } from '../../text/say'

const PATIENCE_MS = 20_000

export async function examine(launcher: JobLauncher): Promise<Record<string, string>> {
  const { buildFolder } = launcher.installation
  return {
    hubshift: `${version} on ${process.platform} ${process.arch}, in ${productFolder(buildFolder)}`,
    Engine: await engine(launcher),
    Node: node(buildFolder),
    Electron: electron(buildFolder),
    Home: homeFolder(),
  }
}

async function engine(launcher: JobLauncher): Promise<string> {
  try {
    const found = await runJob(launcher, 'engine', undefined)
    if (found.name === 'native') return `Native HiGHS ${found.version}, from ${found.library}`
    return `WebAssembly HiGHS, which is slower. ${say(found.whyNotNative)}`
  } catch (error) {
    const library = launcher.installation.highsLibrary ?? 'WebAssembly HiGHS'
    return `None: loading ${library} failed, so install it again. ${(error as Error).message}`
  }
}

function node(buildFolder: string): string {
  const running = `${process.versions.node}, from ${process.execPath}`
  if (isNodeRecent) return running
  const { conda, npmNode } = toolchainOf(buildFolder)
  const newer = installedNode({ conda, npmNode })
  if (!newer) return `${running}. That is too old for "hubshift serve": run "hubshift setup"`
  const found = versionOf('node', newer)
  if (found) return `${running}. "hubshift serve" restarts on ${found}, from ${newer}`
  return `${running}. ${newer} does not start: delete ${newer.startsWith(conda) ? conda : npmNode} and run "hubshift setup"`
}

function electron(buildFolder: string): string {
  const instead = '"hubshift app" uses a browser'
  const program = findElectron(buildFolder)
  if (!program) return `Not installed, so ${instead}`
  const found = versionOf('electron', program)
  if (!found) return `${program} does not start, so ${instead}`
  return `${found}, from ${program}${hasDisplay() ? '' : `. There is no display, so ${instead}`}`
}

function versionOf(part: 'node' | 'electron', program: string): string | undefined {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' }
  const asked = spawnSync(program, ['-p', `process.versions.${part}`], { env, encoding: 'utf8', timeout: PATIENCE_MS })
  return asked.status === 0 ? asked.stdout.trim() : undefined
}
