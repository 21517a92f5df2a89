import { constants, setPriority } from 'node:os'
import { join } from 'node:path'
import { utilityProcess } from 'electron'
import { packedLibraries } from '../jobs/installation'
import type { Installation, JobLauncher } from '../jobs/protocol'
import { log } from './log'

const JOB_SERVICE_NAME = 'hubshift job'

/**
 * koffi's own binary needs libstdc++, and Linux loads one library of a name. So the system's, which may be too old for
 * HiGHS, would be used in place of the packed one, unless that is first on the search path.
 */
function jobEnvironment({ buildFolder }: Installation): { env?: NodeJS.ProcessEnv } {
  const libraries = process.platform === 'linux' && packedLibraries(buildFolder)
  if (!libraries) return {}
  const searchPath = [libraries, process.env.LD_LIBRARY_PATH].filter(Boolean).join(':')
  return { env: { ...process.env, LD_LIBRARY_PATH: searchPath } }
}

/** Runs each job in a utility process, at a low priority, so that the window stays quick while a solve takes every core. */
export function utilityLauncher(installation: Installation): JobLauncher {
  return {
    installation,
    launch({ onMessage, onExit }) {
      const entry = join(installation.buildFolder, 'job.cjs')
      const child = utilityProcess.fork(entry, [], {
        ...jobEnvironment(installation),
        serviceName: JOB_SERVICE_NAME,
        stdio: ['ignore', 'ignore', 'pipe'],
      })
      let hasEnded = false
      const started = new Promise<void>((resolve) => child.once('spawn', resolve).once('exit', () => resolve()))
      child.once('spawn', () =>
        ifRunning(child.pid, (pid) => setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL)),
      )
      child.stderr?.on('data', (text: Buffer) => log.warn(`job: ${text.toString().trimEnd()}`))
      // Newer Electrons report a fatal error, such as running out of memory, just before the exit.
      child.on('error', (type, location) => log.error(`job: ${type} in ${location}`))
      child.on('message', onMessage)
      child.on('exit', (code) => {
        hasEnded = true
        // A killed process can report 0, which would only mislead.
        onExit(code === 0 ? 'it was killed' : `exit code ${code}`)
      })
      return {
        async send(message) {
          await started
          if (!hasEnded) child.postMessage(message)
        },
        // `child.kill` only asks, and a process that is inside a native solve does not listen.
        kill: () => void started.then(() => hasEnded || ifRunning(child.pid, (pid) => process.kill(pid, 'SIGKILL'))),
      }
    },
  }
}

function ifRunning(pid: number | undefined, act: (pid: number) => void): void {
  try {
    if (pid) act(pid)
  } catch {
    // It has just ended by itself.
  }
}
