/** Finds and runs other programs, with no shell. */
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'

function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean)
  return folders.map((folder) => join(folder, process.platform === 'win32' ? `${name}.exe` : name)).find(existsSync)
}

/** Conda's own shells put only a batch file on Windows's PATH, and name the program in a variable. */
export function findConda(): string | undefined {
  const { MAMBA_EXE, CONDA_EXE } = process.env
  const places = [...['micromamba', 'mamba', 'conda'].map(findOnPath), MAMBA_EXE, CONDA_EXE]
  return places.find((path) => path && existsSync(path))
}

/** True if it succeeds. Only its standard error is shown. */
export function run(program: string, args: readonly string[]): boolean {
  const { status, error } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'inherit'] })
  if (error) console.error(error.message)
  return status === 0
}

/** Runs npm through its own script where that can be found, since on Windows `npm` needs a shell. */
export function runNpm(args: readonly string[]): boolean {
  const script = [process.env.npm_execpath, join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js')].find(
    (path) => path?.endsWith('npm-cli.js') && existsSync(path),
  )
  return script ? run(process.execPath, [script, ...args]) : run('npm', args)
}
