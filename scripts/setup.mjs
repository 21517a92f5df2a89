// Does whatever a checkout still lacks: packages, the build, native HiGHS and a recent Node. Needs only Node and npm.
import { createHash } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import {
  condaPrefix,
  findOnPath,
  isSystemNodeRecent,
  npmNodePrefix,
  recentNode,
  root,
  run,
  runNpm,
  toolchain,
} from './toolchain.mjs'

/** What the steps print is progress, so it goes to standard error. */
const TO_STDERR = { stdio: ['ignore', 2, 2] }

const say = (message) => console.error(`setup: ${message}`)
const read = (path) => readFileSync(join(root, path), 'utf8')

function fail(message) {
  say(message)
  process.exit(1)
}

/** Runs `step` unless the stamp shows that it already succeeded with these inputs. */
function once(stamp, inputs, step) {
  const digest = createHash('sha256').update(JSON.stringify(inputs)).digest('hex')
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return
  rmSync(stamp, { force: true })
  if (step() === false) return
  mkdirSync(dirname(stamp), { recursive: true })
  writeFileSync(stamp, digest)
}

function installPackages() {
  once(join(root, 'node_modules/.hubshift-stamp'), read('package-lock.json'), () => {
    say('installing the locked packages')
    // Install scripts would compile better-sqlite3, which needs Python, although it ships a prebuilt binary.
    const status = runNpm(['ci', '--ignore-scripts', '--include=dev', '--loglevel=error'], TO_STDERR)
    if (status !== 0) fail('"npm ci" failed; its message is above')
  })
}

function build() {
  const sources = readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path))
  const inputs = [...sources.toSorted(), 'electron.vite.config.ts', 'package.json', 'package-lock.json'].map((path) => {
    const { mtimeMs, size } = statSync(join(root, path))
    return [path, mtimeMs, size]
  })
  once(join(root, 'build/.stamp'), inputs, () => {
    say('building')
    const builder = join(root, 'node_modules/electron-vite/bin/electron-vite.js')
    if (run(process.execPath, [builder, 'build', '--logLevel', 'error'], TO_STDERR) !== 0) fail('the build failed')
  })
}

function installCondaPrograms() {
  const stamp = join(condaPrefix, '.hubshift-stamp')
  const conda = ['micromamba', 'mamba', 'conda'].map(findOnPath).find(Boolean)
  if (!conda) {
    if (!existsSync(stamp)) say('using WebAssembly HiGHS. For the faster engine, install micromamba and run this again')
    return
  }
  const specs = [...read('environment.yml').matchAll(/^\s*- (\S+=\S+)/gm)]
    .map(([, spec]) => spec)
    .filter((spec) => !(isSystemNodeRecent && spec.startsWith('nodejs=')))
  once(stamp, specs, () => {
    say(`installing ${specs.join(' and ')} from conda-forge`)
    rmSync(condaPrefix, { recursive: true, force: true })
    mkdirSync(toolchain, { recursive: true })
    const options = ['--yes', '--quiet', '--prefix', condaPrefix, '--override-channels', '--channel', 'conda-forge']
    if (run(conda, ['create', ...options, ...specs], { stdio: ['ignore', 'ignore', 2] }) === 0) return true
    rmSync(condaPrefix, { recursive: true, force: true })
    say('that failed, so hubshift will use WebAssembly HiGHS, which is slower')
    return false
  })
}

function installRecentNode() {
  if (recentNode()) return
  say(`installing Node 24 beside the project, since ${process.version} is too old for SQLite`)
  // Apart from our own packages, because this one needs its install script.
  mkdirSync(npmNodePrefix, { recursive: true })
  writeFileSync(join(npmNodePrefix, 'package.json'), JSON.stringify({ private: true, allowScripts: { node: true } }))
  runNpm(['install', '--prefix', npmNodePrefix, '--ignore-scripts=false', '--loglevel=error', 'node@24'], TO_STDERR)
  if (!recentNode()) say('that failed; the command line still works on this Node')
}

installPackages()
build()
installCondaPrograms()
installRecentNode()
