/** Fetches what npm's own install cannot: native HiGHS, and a Node that can open a workspace. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { installedNode, isNodeRecent, productFolder, toolchainOf, type Toolchain } from '../../jobs/installation'
import { findConda, run, runNpm } from './programs'

/** Written last, so that an environment whose installation was cut short is made again. */
const STAMP = '.hubshift-stamp'

const say = (message: string): void => console.error(`setup: ${message}`)
const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true })

/** Does only what is missing. Returns what it tried to fetch and could not. */
export function fetchPrograms(buildFolder: string): string[] {
  const toolchain = toolchainOf(buildFolder)
  const environment = readFileSync(join(productFolder(buildFolder), 'environment.yml'), 'utf8')
  const [highs, node] = ['highs', 'nodejs'].map((name) => new RegExp(`- ${name}=(\\S+)`).exec(environment)![1])
  const failures: string[] = []
  if (!hasHighs(toolchain, highs) && !fetchHighs(toolchain, highs, node)) failures.push('native HiGHS')
  if (!isNodeRecent && !installedNode(toolchain) && !fetchNode(toolchain, node)) failures.push(`Node ${node}`)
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
    say('using WebAssembly HiGHS. For the faster engine, install micromamba and run this again')
    return true
  }
  const specs = [`highs=${version}`, ...(isNodeRecent ? [] : [`nodejs=${nodeVersion}`])]
  say(`installing ${specs.join(' and ')} from conda-forge`)
  remove(prefix)
  mkdirSync(dirname(prefix), { recursive: true })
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
  say(`installing Node ${version} for hubshift alone, since ${process.version} is too old for SQLite`)
  const draft = `${toolchain.npmNode}-partial`
  remove(draft)
  mkdirSync(draft, { recursive: true })
  writeFileSync(join(draft, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }))
  const options = ['--ignore-scripts=false', '--no-audit', '--no-fund', '--loglevel=error']
  if (runNpm(['install', '--prefix', draft, ...options, `node@${version}`])) {
    remove(toolchain.npmNode)
    renameSync(draft, toolchain.npmNode)
  }
  remove(draft)
  return installedNode(toolchain) !== undefined
}
