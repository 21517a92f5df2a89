import { readFileSync } from 'node:fs'
import type { Plugin } from 'vite'

/** Vite lists the licences of bundled scripts only, and this font comes in through a style sheet. */
export function screenFontLicence(): Plugin {
  return {
    name: 'screen-font-licence',
    generateBundle() {
      const source = readFileSync('node_modules/@fontsource-variable/inter/LICENSE')
      this.emitFile({ type: 'asset', fileName: 'LICENSE-inter.txt', source })
    },
  }
}
