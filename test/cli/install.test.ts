// The files that `npm pack` takes, laid out as npm installs them. `npm run check:installs` does the same over the network.
import { spawnSync } from 'node:child_process'
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeAll, describe, expect, test } from 'vitest'
import { npmScript } from '../../scripts/toolchain.mjs'
import { installation, root, scratchFolder } from '../support/product'

let installed, files

beforeAll(() => {
  const asked = [npmScript, 'pack', '--dry-run', '--json', '--ignore-scripts', '--offline']
  const { stdout } = spawnSync(process.execPath, asked, { cwd: root, encoding: 'utf8' })
  files = Object.values(JSON.parse(stdout))[0].files.map(({ path }) => path)
  installed = mkdtempSync(join(tmpdir(), 'hubshift-test-'))
  for (const path of files) cpSync(join(root, path), join(installed, path))
  mkdirSync(join(installed, 'node_modules'))
  for (const name of Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies)) {
    symlinkSync(join(root, 'node_modules', name), join(installed, 'node_modules', name), 'junction')
  }
  return () => rmSync(installed, { recursive: true })
})

/** A user whose home folder is also their PATH. */
function newUser(variables = {}) {
  const home = scratchFolder()
  const env = { SYSTEMROOT: process.env.SYSTEMROOT, PATH: home, HUBSHIFT_HOME: home, ...variables }
  const hubshift = (...args) =>
    spawnSync(process.execPath, [join(installed, 'bin/hubshift.js'), ...args], { cwd: home, env, encoding: 'utf8' })
  return { home, hubshift }
}

test('the package holds the screens and the licences, and no sources', () => {
  expect(files).toEqual(
    expect.arrayContaining(['build/renderer/index.html', 'build/main/licences.md', 'LICENSE', 'CHANGELOG.md']),
  )
  expect(files.filter((path) => /^(src|test|\.toolchain)\/|\.map$/.test(path))).toEqual([])
})

test('with nothing set up, example and plan work, and doctor says what is missing', () => {
  const { home, hubshift } = newUser()
  expect(hubshift('example', 'city', '--size', 'A', '--history-weeks', '1', '--scenarios', '2').status).toBe(0)
  expect(hubshift('plan', 'city', '--lookahead', '0', '--out', 'plan')).toMatchObject({ status: 0 })
  expect(JSON.parse(readFileSync(join(home, 'plan/plan.json'), 'utf8')).engine).toBe('wasm')
  expect(readdirSync(join(home, 'plan')).join()).toContain('.pdf')
  const { stdout } = hubshift('doctor')
  expect(stdout).toMatch(/^Engine +WebAssembly.*"hubshift setup"/m)
  expect(stdout).toContain(`Node      ${process.versions.node}`)
  expect(stdout).toMatch(/^Electron +Not installed/m)
  expect(hubshift('setup')).toMatchObject({ status: 0, stderr: expect.stringContaining('install micromamba') })
})

test('doctor tells a library that is there from one that loads', () => {
  const { hubshift } = newUser({ HUBSHIFT_HIGHS_LIBRARY: join(root, 'LICENSE') })
  expect(hubshift('doctor').stdout).toMatch(/^Engine +WebAssembly.*could not be loaded from/m)
})

describe.skipIf(process.platform === 'win32')('with a stand-in for micromamba', () => {
  function withMicromamba(script) {
    const user = newUser()
    const start = `#!${process.execPath}\nconst fs = require('fs'), prefix = process.argv[process.argv.indexOf('--prefix') + 1]`
    writeFileSync(join(user.home, 'micromamba'), `${start}\nfs.mkdirSync(prefix); ${script}`, { mode: 0o755 })
    return user
  }
  const environment = join(root, '.toolchain/conda')

  test.runIf(installation.highsLibrary?.startsWith(environment))('setup installs into the home folder, once', () => {
    const { home, hubshift } = withMicromamba(
      `for (const part of ['lib', 'conda-meta']) fs.symlinkSync(${JSON.stringify(environment)} + '/' + part, prefix + '/' + part)`,
    )
    expect(hubshift('setup')).toMatchObject({ status: 0, stderr: expect.stringContaining('installing highs=') })
    expect(hubshift('setup', '--quiet')).toMatchObject({ status: 0, stdout: '', stderr: '' })
    const [, library] = /^Engine +Native HiGHS \d\S+, from (.*)$/m.exec(hubshift('doctor').stdout)
    expect(library).toContain(join(home, 'toolchain'))
    expect(existsSync(join(installed, '.toolchain'))).toBe(false)
  })

  test('a fetch that fails says so, and leaves nothing that could pass for an installation', () => {
    const { home, hubshift } = withMicromamba('process.exit(1)')
    expect(hubshift('setup')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('could not fetch native HiGHS'),
    })
    expect(readdirSync(join(home, 'toolchain'))).toEqual([])
  })

  test('a home folder that cannot be written is named', () => {
    const { home, hubshift } = withMicromamba('')
    writeFileSync(join(home, 'toolchain'), '')
    expect(hubshift('setup')).toMatchObject({ status: 2, stderr: expect.stringMatching(/cannot write.*toolchain/) })
  })
})
