import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { root, scratchFolder } from './support/product'

/** The files that the linter refuses, of some that each import one module's type. */
function refusedOf(imports) {
  const folder = scratchFolder()
  cpSync(join(root, '.oxlintrc.json'), join(folder, '.oxlintrc.json'))
  for (const [file, source] of Object.entries(imports)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(join(folder, file), `import type { Other } from '${source}'\nexport type Thing = Other[]\n`)
  }
  const linter = join(root, 'node_modules/oxlint/bin/oxlint')
  const { stdout } = spawnSync(process.execPath, [linter, '--format', 'json'], { cwd: folder, encoding: 'utf8' })
  return JSON.parse(stdout)
    .diagnostics.map(({ filename }) => filename.replaceAll('\\', '/'))
    .sort()
}

test('the linter refuses imports that cross the layers, and no others', () => {
  const imports = {
    'src/model/refused.ts': '../solver/window',
    'src/solver/deep/refused.ts': '../../import/limits',
    'src/planning/refused.ts': '../text/say',
    'src/export/refused.ts': '../import/import-file',
    'src/jobs/refused.ts': '../store/store',
    'src/cli/refused.ts': '../store/store',
    'src/workspace/refused.ts': 'electron',
    'src/workspace/deep/refused.ts': '../../studies/registry',
    'src/renderer/refused.ts': 'node:fs',
    'src/renderer/deep/refused.ts': '../../demand/forecast/forecast',
    'src/renderer/deep/allowed.ts': '../demand/forecast-chart',
    'src/solver/deep/allowed.ts': '../../model/plan',
    'src/disk/refused.ts': '../store/store',
    'src/disk/allowed.ts': '../model/plan',
    'src/api/refused.ts': '../disk/files',
    'src/cli/allowed.ts': '../model/plan',
  }
  expect(refusedOf(imports)).toEqual(
    Object.keys(imports)
      .filter((file) => file.endsWith('refused.ts'))
      .sort(),
  )
})

test('the linter refuses a cycle, even of types alone', () => {
  const imports = { 'src/model/a.ts': './b', 'src/model/b.ts': './a', 'src/model/c.ts': './a' }
  expect(refusedOf(imports)).toEqual(['src/model/a.ts', 'src/model/b.ts'])
})

test('only src/disk makes folders and renames files, as it alone allows for Windows', () => {
  const direct = /import \{[^}]*\b(mkdir|rename|rmdir|unlink)(Sync)?\b[^}]*\} from 'node:fs/
  const files = readdirSync(join(root, 'src'), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && direct.test(readFileSync(join(root, 'src', file), 'utf8')))
    .map((file) => file.replaceAll('\\', '/'))
  expect(files).toEqual(['disk/folders.ts'])
})

test('only the migration and the reader of plan.json parse sentences', () => {
  const parsers = readdirSync(join(root, 'src'), { recursive: true })
    .filter((file) => /\.tsx?$/.test(file) && readFileSync(join(root, 'src', file), 'utf8').includes("/old-sentences'"))
    .map((file) => file.replaceAll('\\', '/'))
  expect(parsers.sort()).toEqual(['import/plan-file.ts', 'store/sentences-to-messages.ts'])
})
