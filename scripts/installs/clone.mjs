// `npm start` and `npm test`, each alone in a fresh clone of the last commit.
import assert from 'node:assert/strict'
import { mkdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { openDisplay } from '../drive.mjs'
import { npmScript, root } from '../toolchain.mjs'
import { newComputer, note } from './computer.mjs'

/** The solver, the store, `serve`, and a screen on the desktop and in a browser. */
const SOME_TESTS = ['solver/engine', 'solver/optima', 'store/store', 'cli/serve', 'renderer/help'].map(
  (name) => `test/${name}.test.ts`,
)

async function inFreshClone(folder, kind, work) {
  mkdirSync(folder)
  const computer = newComputer(folder, kind)
  const cwd = join(folder, 'hubshift')
  computer.run('git', ['clone', '--quiet', root, cwd])
  await work(computer, cwd)
  const findings = computer.run(kind.node, ['bin/hubshift.js', 'doctor'], { cwd })
  assert.match(findings, kind.hasConda ? /^Engine +Native/m : /^Engine +WebAssembly/m)
  assert.equal(computer.run('git', ['status', '--short'], { cwd }), '')
  rmSync(folder, { recursive: true, maxRetries: 5 })
}

export async function checkClone(folder, kind, runsAllTests) {
  await inFreshClone(join(folder, 'start'), kind, async ({ env, openApp }, cwd) => {
    const display = await openDisplay()
    Object.assign(env, display.env)
    note(`npm start opened the app ${await openApp([npmScript, 'start'], cwd).finally(display.close)}`)
  })
  await inFreshClone(join(folder, 'test'), kind, ({ npm }, cwd) => {
    const said = npm(['test', '--', ...(runsAllTests ? [] : SOME_TESTS)], { cwd })
    note(`npm test: ${/^ +Tests +(.*)$/m.exec(said)[1]}`)
  })
}
