// `npm test`: sets up, then runs vitest with any arguments given.
import './setup.mjs'
import { runNode } from './toolchain.mjs'

process.exitCode = runNode('node_modules/vitest/vitest.mjs', ['run', ...process.argv.slice(2)])
