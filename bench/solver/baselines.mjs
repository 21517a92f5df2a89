// Each baseline gives `{ seconds, isAtLimit, cost }`. One that does not reach the gap counts as its limit.
import { execFileSync, spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import { hubshift } from '../support/command.mjs'
import { plan } from '../support/plan.mjs'
import { reference } from '../support/reference.mjs'

export const GAP = 0.001
/** A shorter limit can only lower the ratios. */
const limitOf = (seconds) => Math.min(seconds, Number(process.env.HUBSHIFT_BENCH_LIMIT ?? Infinity))

function outcome({ seconds, isDone, cost }, limit) {
  const isAtLimit = !isDone || seconds >= limit
  return { seconds: isAtLimit ? limit : seconds, isAtLimit, cost }
}

export async function sketch(folder) {
  const limit = limitOf(300)
  const { seconds, gap, cost } = await reference('sketch', folder, GAP, limit)
  return outcome({ seconds, isDone: gap <= GAP, cost }, limit)
}

export async function paperMethod(folder) {
  const limit = limitOf(600)
  const flags = ['--method', 'BPE', '--lookahead', 0, '--threads', 2, '--gap', GAP, '--time-limit', limit]
  const { solve_seconds, weeks } = await plan(folder, `${folder}-bpe`, ...flags)
  const { gap, cost } = weeks[0].window
  return outcome({ seconds: solve_seconds, isDone: gap <= GAP, cost }, limit)
}

/** The faster of HiGHS and SCIP on the exported model, by their own clocks, which leave out reading it. */
export function generalSolvers(folder) {
  const limit = limitOf(300)
  const [model, options] = [join(folder, 'model.mps'), join(folder, 'highs.options')]
  hubshift('export', folder, '--lookahead', 0, '--out', model)
  writeFileSync(options, `mip_rel_gap = ${GAP}\nthreads = 2\n`)
  const log = run('highs', limit, ['--time_limit', limit, '--options_file', options, model])
  const highs = outcome({ seconds: figure(log, /Timing +([\d.]+)/), isDone: /Status +Optimal/.test(log) }, limit)
  // SCIP need only run for as long as it could still be the faster.
  const script = `set limits gap ${GAP} set limits time ${highs.seconds} read "${model}" optimize quit`
  const scipLog = run('scip', highs.seconds, ['-c', script])
  const isDone = /\[(?:optimal solution found|gap limit reached)\]/.test(scipLog)
  const scip = outcome({ seconds: figure(scipLog, /Solving Time \(sec\) +: +([\d.]+)/), isDone }, highs.seconds)
  return scip.isAtLimit ? highs : scip
}

const figure = (log, pattern) => Number(pattern.exec(log)?.[1])

/** Both can overrun their limits, and are then ended. */
function run(name, limit, args) {
  const home = join(homedir(), '.cache/hubshift-bench', name)
  const program = join(home, 'bin', name)
  const wanted = name === 'highs' ? 'highs=1.15.1' : name
  if (!existsSync(program)) execFileSync('micromamba', ['create', '-y', '-q', '-p', home, '-c', 'conda-forge', wanted])
  const timeout = Math.ceil(1000 * (limit + 45))
  const { stdout, error, status } = spawnSync(program, args.map(String), {
    cwd: tmpdir(),
    encoding: 'utf8',
    timeout,
    killSignal: 'SIGKILL',
  })
  if (error?.code === 'ETIMEDOUT') return ''
  if (!/Solving report|SCIP Status/.test(stdout)) throw new Error(`${name} ended with ${status}:\n${stdout}`)
  return stdout
}
