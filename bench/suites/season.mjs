// The sample city's season of 26 weeks with today's fleet, against its plan of four weeks.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { root } from '../../scripts/toolchain.mjs'
import { loadSource } from '../support/bundle.mjs'
import { hubshift, readJson } from '../support/command.mjs'

const MAX_RATIO = 7

export default async function ({ scratch }) {
  const folder = join(scratch, 'city')
  const { sampleCity, writeCase } = await loadSource()
  await writeCase(folder, sampleCity())
  let started = performance.now()
  hubshift('plan', folder, '--weeks', 4, '--out', join(scratch, 'plan'))
  const plan = (performance.now() - started) / 1000

  // The first thing that the study prints is the season. The advice that would follow is stopped.
  const out = join(scratch, 'season')
  const args = [join(root, 'bin/hubshift.js'), 'study', 'fleet', folder, '--weeks', '26', '--out', out]
  started = performance.now()
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'] })
  const closed = once(child, 'close')
  await Promise.race([once(child.stdout, 'data'), closed])
  const season = (performance.now() - started) / 1000
  child.kill('SIGINT')
  await closed
  const { weeks } = readJson(out, 'results.json').season
  return [
    {
      name: `A season of ${weeks.length} weeks, against a plan of 4`,
      measured: `${season.toFixed(1)} s against ${plan.toFixed(1)} s: ${(season / plan).toFixed(1)}×`,
      target: `at most ${MAX_RATIO}×`,
      met: weeks.length === 26 && season <= MAX_RATIO * plan,
    },
  ]
}
