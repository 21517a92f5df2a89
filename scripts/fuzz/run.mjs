import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'vite'
import { root } from '../toolchain.mjs'

export const HEAP_MEGABYTES = 128

/** Runs parsers.mjs in a process with a small heap. A round is 50 values and a table. Gives its tally, or rejects. */
export async function fuzzParsers({ scratch, seed, rounds }) {
  const output = { entryFileNames: 'fuzz.mjs', chunkFileNames: '[name]-[hash].mjs' }
  await build({
    configFile: false,
    logLevel: 'error',
    mode: 'production',
    root,
    ssr: { noExternal: true },
    build: { ssr: 'scripts/fuzz/parsers.mjs', outDir: scratch, emptyOutDir: false, rolldownOptions: { output } },
  })
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, join(scratch, 'fuzz.mjs'), String(seed), String(rounds)]
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout)
}
