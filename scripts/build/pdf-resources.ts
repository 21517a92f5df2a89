import { copyFileSync, mkdirSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import type { Plugin } from 'vite'
import { FONT_FILES, FONT_FOLDER } from '../../src/export/work-orders/pdf/font-files'

/** Makes the built product print PDFs without node_modules. */
export function pdfResources(): Plugin {
  return {
    name: 'pdf-resources',
    enforce: 'pre',
    // On Node, fontkit's `unicode-properties` reads a table from beside its source. Its browser variant has it inline.
    resolveId: {
      filter: { id: /^#binary-trie$/ },
      handler: (_id, importer) => join(dirname(importer!), 'binaryTrie.browser.js'),
    },
    // The fonts and their licences go beside the entry files.
    writeBundle({ dir }) {
      const target = join(dir!, FONT_FOLDER)
      mkdirSync(target, { recursive: true })
      for (const font of Object.values(FONT_FILES)) {
        const source = join('node_modules', font.package)
        copyFileSync(join(source, font.folder, font.file), join(target, font.file))
        copyFileSync(join(source, 'LICENSE_FONT'), join(target, `LICENSE-${basename(font.package)}.txt`))
      }
    },
  }
}
