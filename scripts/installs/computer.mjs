// A stand-in for a new computer: empty caches, a chosen Node, and no Python, make or compiler on the PATH.
import assert from 'node:assert/strict'
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { npmScript } from '../toolchain.mjs'

const isWindows = process.platform === 'win32'
const PATIENCE_MS = 20 * 60_000
/** With no `xdg-open`, no browser pops up. */
const NEVER = /^(py|python[\d.]*|g?make|cmake|cc|gcc|[gc]\+\+|clang|xdg-open)(\.exe)?$/i
const CONDA = /^(micromamba|mamba|conda)(\.exe|\.bat)?$/i

export const note = (text) => console.log(`  ${text}`)

export async function until(what, isSo) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(200)) {
    const found = await isSo()
    if (found) return found
  }
  throw new Error(`Gave up waiting for ${what}.`)
}

/** Windows keeps each program in a folder of its own, which can be left out. Elsewhere the others are linked into one. */
function pathFor(folder, node, isHidden) {
  const folders = process.env.PATH.split(delimiter).filter((path) => existsSync(path) && !path.includes('node_modules'))
  if (isWindows) return [dirname(node), ...folders.filter((path) => !readdirSync(path).some(isHidden))].join(delimiter)
  const programs = folders.flatMap((path) => readdirSync(path).map((name) => [name, join(path, name)])).toReversed()
  const links = join(folder, 'bin')
  mkdirSync(links)
  for (const [name, path] of new Map([...programs, ['node', node]]))
    if (!isHidden(name)) symlinkSync(path, join(links, name))
  return links
}

export function newComputer(folder, { node, hasConda }) {
  const home = join(folder, 'home')
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(path|npm_(?!config_registry).*|mamba_exe|conda_exe|hubshift_highs_library)$/i.test(name),
  )
  const caches = ['npm_config_cache', 'electron_config_cache', 'MAMBA_ROOT_PREFIX', 'CONDA_PKGS_DIRS', 'XDG_CACHE_HOME']
  const env = {
    ...Object.fromEntries(inherited),
    ...Object.fromEntries(caches.map((name) => [name, join(folder, 'caches', name)])),
    PATH: pathFor(folder, node, (name) => NEVER.test(name) || (!hasConda && CONDA.test(name))),
    HUBSHIFT_HOME: home,
    NO_COLOR: '1',
  }

  /** Returns all that it printed. */
  function run(program, args, { cwd = folder, status = 0 } = {}) {
    const ended = spawnSync(program, args, { cwd, env, encoding: 'utf8', timeout: PATIENCE_MS, maxBuffer: 2 ** 28 })
    const said = `${ended.stdout}${ended.stderr}`
    assert.equal(
      ended.status,
      status,
      `${args.join(' ')} ended with ${ended.error ?? ended.signal ?? ended.status}:\n${said}`,
    )
    return said
  }

  /** Starts the app, waits until it has opened its workspace, and stops it. Resolves to where it opened. */
  async function openApp(args, cwd = folder) {
    const child = spawn(node, args, { cwd, env, detached: !isWindows })
    const closed = once(child, 'close')
    let said = ''
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text))
    const log = join(home, 'hubshift.log')
    const hasEnded = () => child.exitCode !== null || child.signalCode !== null
    try {
      return await until('the app to open', async () => {
        assert(!hasEnded(), `${args.join(' ')} ended:\n${said}`)
        if (existsSync(log) && readFileSync(log, 'utf8').includes('Opened ')) return 'on the desktop'
        const [address, origin, token] = /(http:\/\/127\.0\.0\.1:\d+)\/\?token=(\S+)\s/.exec(said) ?? []
        if (!address) return undefined
        assert.match(await (await fetch(address.trim())).text(), /<div id="root">/)
        const request = { method: 'POST', headers: { authorization: `Bearer ${token}` }, body: '{}' }
        assert.deepEqual(await (await fetch(`${origin}/api/listNetworks`, request)).json(), { answer: [] })
        return 'for a browser'
      })
    } finally {
      if (isWindows) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f'])
      else if (!hasEnded()) process.kill(-child.pid, 'SIGINT')
      await closed
    }
  }

  const version = run(node, ['--version']).trim()
  note(`Node ${version}, ${hasConda ? 'with' : 'without'} conda`)
  return { env, version, run, openApp, npm: (args, options) => run(node, [npmScript, ...args], options) }
}
