import { basename } from 'node:path'
import { readJson } from '../../import/cases/json-files'
import { parseWhatIf, type WhatIf } from '../../model/what-if'

export async function readWhatIf(path: string): Promise<WhatIf> {
  return parseWhatIf(await readJson(path), basename(path))
}
