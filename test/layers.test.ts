import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { root, scratchFolder } from './support/product'

test('the linter refuses imports that cross the layers, and no others', () => {
  const folder = scratchFolder()
  cpSync(join(root, '.oxlintrc.json'), join(folder, '.oxlintrc.json'))
  const imports = {
    'src/model/refused.ts': '../solver/window',
    'src/solver/deep/refused.ts': '../../files/limits',
    'src/cli/refused.ts': '../store/store',
    'src/app/refused.ts': 'electron',
    'src/renderer/refused.ts': 'node:fs',
    'src/solver/deep/allowed.ts': '../../model/plan',
    'src/cli/allowed.ts': '../app/input',
  }
  for (const [file, source] of Object.entries(imports)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    writeFileSync(join(folder, file), `export { thing } from '${source}'\n`)
  }
  const linter = join(root, 'node_modules/oxlint/bin/oxlint')
  const { stdout } = spawnSync(process.execPath, [linter, '--format', 'json'], { cwd: folder, encoding: 'utf8' })
  const refused = JSON.parse(stdout).diagnostics.map(({ filename }) => filename.replaceAll('\\', '/'))
  expect(refused.sort()).toEqual(
    Object.keys(imports)
      .filter((file) => file.endsWith('refused.ts'))
      .sort(),
  )
})
