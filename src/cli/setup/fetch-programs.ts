/** Fetches what npm's own install cannot: native HiGHS, and a Node that can open a workspace. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { remove, rename } from '../../disk/files'
import { makeFolder } from '../../disk/folders'
import { installedNode, isNodeRecent, productFolder, toolchainOf, type Toolchain } from '../../jobs/installation'
import { msg, type Message } from '../../model/message'
import { t } from '../../text/say'
import { findConda, run, runNpm } from './programs'

/** Written last, so that an environment whose installation was cut short is made again. */
const STAMP = '.hubshift-stamp'

/** Does only what is missing. Returns what it tried to fetch and could not. */
export function fetchPrograms(buildFolder: string): Message[] {
  const toolchain = toolchainOf(buildFolder)
  const environment = readFileSync(join(productFolder(buildFolder), 'environment.yml'), 'utf8')
  const [highs, node] = ['highs', 'nodejs'].map((name) => new RegExp(`- ${name}=(\\S+)`).exec(environment)![1])
  const failures: Message[] = []
  if (!hasHighs(toolchain, highs) && !fetchHighs(toolchain, highs, node)) failures.push(msg('setup.highs'))
  if (!isNodeRecent && !installedNode(toolchain) && !fetchNode(toolchain, node))
    failures.push(msg('setup.node', { version: node }))
  return failures
}

function hasHighs({ conda }: Toolchain, version: string): boolean {
  if (!existsSync(join(conda, STAMP))) return false
  return readdirSync(join(conda, 'conda-meta')).some((record) => record.startsWith(`highs-${version}-`))
}

/** Brings Node along where that is needed. Having no conda is no failure. */
function fetchHighs(toolchain: Toolchain, version: string, nodeVersion: string): boolean {
  const prefix = toolchain.conda
  const conda = findConda()
  if (!conda) {
    console.error(t('setup.no-conda'))
    return true
  }
  const specs = [`highs=${version}`, ...(isNodeRecent ? [] : [`nodejs=${nodeVersion}`])]
  console.error(t('setup.installing-from-conda', { specs }))
  remove(prefix)
  makeFolder(dirname(prefix))
  const options = ['--yes', '--quiet', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge']
  if (run(conda, ['create', ...options, ...specs])) {
    writeFileSync(join(prefix, STAMP), specs.join('\n'))
    return true
  }
  remove(prefix)
  return false
}

/** In a project of its own, because npm's `node` package needs its install script. */
function fetchNode(toolchain: Toolchain, version: string): boolean {
  console.error(t('setup.installing-node', { version, running: process.version }))
  const draft = `${toolchain.npmNode}-partial`
  remove(draft)
  makeFolder(draft)
  writeFileSync(join(draft, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }))
  const options = ['--ignore-scripts=false', '--no-audit', '--no-fund', '--loglevel=error']
  if (runNpm(['install', '--prefix', draft, ...options, `node@${version}`])) {
    remove(toolchain.npmNode)
    rename(draft, toolchain.npmNode)
  }
  remove(draft)
  return installedNode(toolchain) !== undefined
}
