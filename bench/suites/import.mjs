// Reading a large history, beside a bare csv-parse pass over the same file. Each run is a process of its own.
import { spawnSync } from 'node:child_process'
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const [ROWS, HUBS, DAYS] = [3_000_000, 838, 364]
const BARE_PASS = `require('fs').createReadStream(process.argv[1]).pipe(require('csv-parse').parse()).resume()`
const PROBE = `process.on('exit', () => require('fs').writeSync(3, JSON.stringify(process.resourceUsage())))`

const iso = (minute) => new Date(minute * 60_000).toISOString().slice(0, 16)

function american(minute) {
  const [year, month, day, hour, minutes] = iso(minute).split(/\D/)
  return `${month}/${day}/${year} ${String(hour % 12 || 12).padStart(2, '0')}:${minutes}:00 ${hour < 12 ? 'AM' : 'PM'}`
}

/** Stays of up to two days at 838 hubs, at the same rate whatever their number: 3 million take a year. */
function writeStays(path, rows, format) {
  const file = openSync(path, 'w')
  let state = 1
  const below = (most) => (state = (state * 48_271) % 2_147_483_647) % most
  let text = 'hub_id,arrived,left,direction,size\n'
  for (let row = 0; row < rows; row++) {
    const arrived = Date.UTC(2025, 0, 6 + Math.floor((row * DAYS) / ROWS), 8) / 60_000 + below(720)
    const what = `${below(4) ? 'delivery' : 'pickup'},${'SML'[below(3)]}`
    text += `H${below(HUBS)},${format(arrived)},${format(arrived + 10 + below(2880))},${what}\n`
    if (text.length < 1 << 20 && row < rows - 1) continue
    writeSync(file, text)
    text = ''
  }
  closeSync(file)
  return path
}

export default async function ({ scratch }) {
  const probe = join(scratch, 'probe.cjs')
  writeFileSync(probe, PROBE)
  const run = (...args) => {
    const start = performance.now()
    const options = { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit', 'pipe'] }
    const { status, output } = spawnSync(process.execPath, ['--require', probe, ...args], options)
    if (status !== 0) throw new Error(`${args.join(' ')} ended with status ${status}`)
    return { seconds: (performance.now() - start) / 1000, megabytes: JSON.parse(output[3]).maxRSS / 1024 }
  }
  const read = (path) => run('bin/hubshift.js', 'read', path, '--as', 'history')
  const ratio = (name, ours, other, most) => ({
    name,
    measured: `${(ours.seconds / other.seconds).toFixed(1)}× (${ours.seconds.toFixed(1)} s, ${other.seconds.toFixed(1)} s)`,
    target: `at most ${most}×`,
    met: ours.seconds <= most * other.seconds,
  })

  return Object.entries({ 'ISO times': iso, 'AM/PM times': american }).flatMap(([times, format]) => {
    const tenth = read(writeStays(join(scratch, 'tenth.csv'), ROWS / 10, format))
    const path = writeStays(join(scratch, 'stays.csv'), ROWS, format)
    const [ours, bare] = [read(path), run('--eval', BARE_PASS, path)]
    const name = `read 3 million stays, ${times}`
    return [
      ratio(`${name}: against csv-parse`, ours, bare, 3),
      {
        name: `${name}: memory`,
        measured: `${ours.megabytes.toFixed(0)} MB`,
        target: 'at most 500 MB',
        met: ours.megabytes <= 500,
      },
      ratio(`${name}: against 300,000`, ours, tenth, 12),
    ]
  })
}
