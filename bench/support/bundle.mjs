import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'vite'
import { root } from '../../scripts/toolchain.mjs'

/** The parts of the source that suites call directly, bundled as the product is, so that they run at its speed. */
export async function loadSource() {
  const [entry, outDir] = [join(root, 'bench/support/source.ts'), join(root, '.generated/bench')]
  const rolldownOptions = {
    external: ['koffi', 'highs'],
    output: { entryFileNames: '[name].mjs', chunkFileNames: '[name].mjs' },
  }
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: { ssr: entry, outDir, rolldownOptions },
  })
  return import(pathToFileURL(join(outDir, 'source.mjs')))
}
