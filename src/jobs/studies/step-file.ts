import { appendFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { remove } from '../../disk/files'
import { makeFolder } from '../../disk/folders'
import { errorCode, explainFileError } from '../../model/file-errors'

/** A study's finished steps, in a hidden file of its output folder: a line each, of a digest, a space and JSON. */
export class StepFile {
  private readonly path: string

  constructor(private readonly folder: string) {
    this.path = join(folder, '.steps')
  }

  /** A line that was cut short is passed over, so its step is done again. */
  recall(): Map<string, string> {
    const steps = new Map<string, string>()
    for (const line of this.read().split('\n')) {
      const [, digest, json] = /^(\w+) (.+) end$/s.exec(line) ?? []
      if (digest !== undefined && isJson(json)) steps.set(digest, json)
    }
    return steps
  }

  keep(digest: string, json: string): void {
    try {
      makeFolder(this.folder)
      appendFileSync(this.path, `\n${digest} ${json} end`)
    } catch (error) {
      throw explainFileError(error, 'write', this.folder)
    }
  }

  forget(): void {
    try {
      remove(this.path)
    } catch (error) {
      throw explainFileError(error, 'write', this.folder)
    }
  }

  private read(): string {
    try {
      return readFileSync(this.path, 'utf8')
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return ''
      throw explainFileError(error, 'write', this.folder)
    }
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}
