// `npm start` and `npm test` in a fresh clone of the last commit.
import assert from 'node:assert/strict'
import { join } from 'node:path'
import { openDisplay } from '../drive.mjs'
import { npmScript, root } from '../toolchain.mjs'
import { newComputer, note } from './computer.mjs'

/** The solver, the store, and a screen on the desktop and through `serve`. */
const SOME_TESTS = ['solver/engine', 'store/store', 'renderer/help'].map((name) => `test/${name}.test.ts`)

async function start({ env, openApp }, cwd) {
  const display = await openDisplay()
  Object.assign(env, display.env)
  const args = [npmScript, 'start', '--', '--', '--remote-debugging-port=0']
  note(`npm start drew the first screen ${await openApp(args, cwd).finally(display.close)}`)
  for (const name of Object.keys(display.env)) delete env[name]
}

function test({ npm }, cwd, runsAllTests) {
  const said = npm(['test', '--', ...(runsAllTests ? [] : SOME_TESTS)], { cwd })
  note(`npm test: ${/^ +Tests +(.*)$/m.exec(said)[1]}`)
}

/** Only the first of the two commands finds the clone fresh. */
export async function checkClone(folder, kind, { startsFirst, runsAllTests }) {
  const computer = newComputer(folder, kind)
  const cwd = join(folder, 'hubshift')
  computer.run('git', ['clone', '--quiet', root, cwd])
  for (const command of startsFirst ? [start, test] : [test, start]) await command(computer, cwd, runsAllTests)
  const findings = computer.run(kind.node, ['bin/hubshift.js', 'doctor'], { cwd })
  assert.match(findings, kind.hasConda ? /^Engine +Native/m : /^Engine +WebAssembly/m)
  assert.equal(computer.run('git', ['status', '--short'], { cwd }), '')
}
