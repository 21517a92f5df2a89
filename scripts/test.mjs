// `npm test`: sets up, then runs vitest with any arguments given.
import './setup.mjs'
import { installElectron } from './electron.mjs'
import { runNode } from './toolchain.mjs'

const args = process.argv.slice(2)
const paths = args.filter((arg) => /^(\.[/\\])?test[/\\]./.test(arg))
if (paths.length === 0 || paths.some((path) => /test[/\\](main|renderer)/.test(path))) installElectron()

process.exitCode = runNode('node_modules/vitest/vitest.mjs', ['run', ...args])
