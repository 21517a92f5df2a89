import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readdirSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { connect } from 'node:net'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { startServer } from '../../scripts/drive.mjs'
import { worded } from '../../src/text/say'
import { bin, root, scratchFolder, testCase } from '../support/product'
import { openBrowser } from '../support/screens'

async function serve(home = scratchFolder(), ...args) {
  const server = await startServer(home, ...args)
  onTestFinished(server.close)
  return server
}

/** `fetch` would not let a test set the Host, or send a path as it stands. */
async function ask({ address }, path, { body, ...options } = {}) {
  const [response] = await once(
    request({ host: address.hostname, port: address.port, path, ...options }).end(body),
    'response',
  )
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') }
}

const post = (server, name, body, headers = server.headers) =>
  ask(server, `/api/${name}`, { method: 'POST', body, headers })

test('serve prints its address first, on loopback alone, and answers nothing without the token', async () => {
  const server = await serve()
  expect(server.address.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{32}$/)
  // A server that listened on every address would answer on this one too.
  const other = connect(Number(server.address.port), '127.0.0.2').setTimeout(1000, () =>
    other.destroy(new Error('none')),
  )
  await expect(once(other, 'connect')).rejects.toThrow(/ECONNREFUSED|EADDRNOTAVAIL|none/)

  const wrong = { authorization: `Bearer ${'x'.repeat(32)}` }
  for (const path of ['/', '/?token=wrong', '/events']) expect((await ask(server, path)).status).toBe(401)
  expect((await post(server, 'getSession', '{}', {})).status).toBe(401)
  expect((await post(server, 'getSession', '{}', wrong)).status).toBe(401)

  const page = await ask(server, `/${server.address.search}`)
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/)
  const headers = { cookie: page.headers['set-cookie'][0].split(';')[0] }
  expect((await ask(server, /src="\.(.*?\.js)"/.exec(page.text)[1], { headers })).status).toBe(200)
  expect((await post(server, 'getSession', '{}', headers)).status).toBe(401)
})

test('serve refuses another Host or Origin, even with the token', async () => {
  const server = await serve()
  const statusWith = async (headers) =>
    (await post(server, 'getSession', '{}', { ...server.headers, ...headers })).status
  expect(await statusWith({ origin: server.address.origin })).toBe(200)
  expect(await statusWith({ host: `localhost:${server.address.port}` })).toBe(200)
  expect(await statusWith({ host: `example.test:${server.address.port}` })).toBe(403)
  for (const origin of ['http://example.test', 'http://127.0.0.1:1', 'null'])
    expect(await statusWith({ origin })).toBe(403)
})

test('serve reads no path that a page sends it', async () => {
  const server = await serve()
  for (const path of ['/../main/cli.cjs', '/assets/../../../package.json', '/assets/..%2f..%2f..%2fbin/hubshift.js']) {
    expect((await ask(server, path, { headers: server.headers })).status).toBe(404)
  }
  await expect(server.call('importCase', { uploads: [testCase('by-hand')] })).rejects.toMatchObject({
    code: 'bad-input',
  })
  await expect(server.call('chooseCaseFolder')).rejects.toMatchObject({ code: 'unsupported' })
  await expect(server.call('switchWorkspace', { to: 0 })).rejects.toMatchObject({ code: 'unsupported' })
})

test('a request that the contract does not allow is refused, and serve goes on', async () => {
  const server = await serve()
  const failureOf = async (name, body) => worded(JSON.parse((await post(server, name, body)).text).failure)
  expect(await failureOf('constructor', '{}')).toMatchObject({ code: 'not-found' })
  expect(await failureOf('getSession', '{')).toMatchObject({ code: 'bad-input' })
  expect(await failureOf('getSession', '{"extra":1}')).toMatchObject({ code: 'bad-input' })
  expect(await failureOf('startPlan', '{"networkId":1,"from":"2027-01-05"}')).toMatchObject({
    problems: [{ column: 'from', message: 'Enter a Monday, such as 2027-01-04.' }],
  })
  expect(await server.call('listNetworks')).toEqual([])
})

test('a second serve names the workspace or the port that is taken, and the first stops cleanly', async () => {
  const home = scratchFolder()
  const first = await serve(home)
  await expect(serve(home)).rejects.toThrow(/another hubshift has it open/)
  await expect(serve(scratchFolder(), '--port', first.address.port)).rejects.toThrow(/is in use. Choose another/)
  await first.close()
  expect(first.child.exitCode).toBe(0)
  expect(readdirSync(home)).toEqual(['My workspace.hubshift'])
})

test('the page loads in a browser, takes the token out of its address, and survives a reload', async (context) => {
  const { page } = await openBrowser(context)
  await page.getByRole('main').waitFor()
  expect(page.url()).not.toContain('token')
  const [answer] = await Promise.all([page.waitForResponse(/api\/getSession/), page.reload()])
  expect(answer.status()).toBe(200)
})

async function startApp(env) {
  const child = spawn(process.execPath, [bin, 'app'], {
    env: { ...process.env, HUBSHIFT_HOME: scratchFolder(), ...env },
  })
  onTestFinished(async () => void (child.kill() && (await once(child, 'exit'))))
  const [[why], [address]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')])
  return { why: String(why), status: (await fetch(String(address).trim())).status }
}

describe.runIf(process.platform === 'linux')('hubshift app falls back to serve, and says why', () => {
  test('with no display', async () => {
    const started = await startApp({ DISPLAY: '', WAYLAND_DISPLAY: '' })
    expect(started).toEqual({ why: expect.stringContaining('there is no display'), status: 200 })
  })

  test('with no Electron, or one that cannot start', async () => {
    const folder = scratchFolder()
    // An empty PATH, so that no real browser is opened.
    const env = { DISPLAY: ':987', PATH: folder, ELECTRON_OVERRIDE_DIST_PATH: folder }
    expect(await startApp(env)).toEqual({ why: expect.stringContaining('Electron is not installed'), status: 200 })
    symlinkSync('/bin/false', join(folder, 'electron'))
    expect(await startApp(env)).toEqual({ why: expect.stringContaining('failed to start'), status: 200 })
  })
})

const oldNode = process.env.npm_node_execpath
const isOld = oldNode && spawnSync(oldNode, ['--version'], { encoding: 'utf8' }).stdout.startsWith('v20.')

describe.runIf(isOld)('on Node 20, where SQLite would crash', () => {
  test('serve restarts itself on the newer Node, which ends with it', async () => {
    const home = scratchFolder()
    const child = spawn(oldNode, [bin, 'serve'], { env: { ...process.env, HUBSHIFT_HOME: home } })
    onTestFinished(() => void child.kill())
    const [address] = await once(child.stdout, 'data')
    expect((await fetch(String(address).trim())).status).toBe(200)
    child.kill('SIGKILL')
    await once(child, 'close')
    expect(await (await serve(home)).call('listNetworks')).toEqual([])
  })

  test('with no newer Node, serve says to run set-up, and other commands need no packages of the app', () => {
    const copy = scratchFolder()
    cpSync(join(root, 'build/main'), join(copy, 'build/main'), {
      recursive: true,
      filter: (path) => !/fonts|\.map$/.test(path),
    })
    const options = { encoding: 'utf8', env: { ...process.env, HUBSHIFT_HOME: copy } }
    const run = (...args) => spawnSync(oldNode, [join(copy, 'build/main/cli.cjs'), ...args], options)
    expect(run('serve')).toMatchObject({ status: 2, stderr: expect.stringContaining('Run "hubshift setup"') })
    expect(run('read', join(testCase('by-hand'), 'hubs.csv'), '--as', 'hubs').status).toBe(0)
  })
})
