#!/usr/bin/env node
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'

const cli = fileURLToPath(new URL('../build/main/cli.cjs', import.meta.url))
if (existsSync(cli)) {
  createRequire(import.meta.url)(cli)
} else {
  console.error('hubshift is not built yet. Run "npm run setup" in its folder first.')
  process.exitCode = 1
}
