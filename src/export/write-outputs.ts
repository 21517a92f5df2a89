import { randomBytes } from 'node:crypto'
import { lstatSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { remove, rename } from '../disk/files'
import { makeFolder, removeEmptyFolders } from '../disk/folders'
import { explainFileError } from '../model/file-errors'

type Chunk = string | Uint8Array

/** A file's content, whole or in chunks. Text is written as UTF-8. */
export type Output = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>

interface Change {
  readonly target: string
  /** The new content, under a hidden name. A file that is to be removed has none. */
  readonly draft?: string
  /** Where the earlier file waits until every change has been made. */
  readonly backup: string
}

/** Small chunks of text are gathered up to this length, to save system calls. */
const WRITE_LENGTH = 1 << 20

/**
 * Writes files into a folder, which is created if need be: all of them, or none, with earlier files as they were.
 * `null` removes a file that would otherwise be left over from an earlier run.
 */
export async function writeOutputs(folder: string, outputs: Readonly<Record<string, Output | null>>): Promise<void> {
  const tag = randomBytes(4).toString('hex')
  const changes: Change[] = []
  let created: string[] = []
  let path = folder
  try {
    created = makeFolder(folder)
    for (const [name, output] of Object.entries(outputs)) {
      path = join(folder, name)
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) {
        if (output === null) continue
        throw Object.assign(new Error(`${path} is a folder`), { code: 'EISDIR' })
      }
      const hidden = join(folder, `.${name}.${tag}`)
      changes.push({ target: path, draft: output === null ? undefined : `${hidden}.new`, backup: `${hidden}.old` })
      if (output !== null) await writeDraft(`${hidden}.new`, output)
    }
    swapIn(changes)
  } catch (error) {
    for (const { draft } of changes) if (draft) ignoringErrors(() => remove(draft))
    removeEmptyFolders(created)
    throw explainFileError(error, 'write', path)
  }
}

async function writeDraft(path: string, output: Output): Promise<void> {
  const file = await open(path, 'wx')
  try {
    let text = ''
    for await (const chunk of typeof output === 'string' || output instanceof Uint8Array ? [output] : output) {
      if (typeof chunk === 'string') text += chunk
      if (typeof chunk === 'string' && text.length < WRITE_LENGTH) continue
      await file.writeFile(text)
      text = ''
      if (typeof chunk !== 'string') await file.writeFile(chunk)
    }
    await file.writeFile(text)
    await file.sync()
  } finally {
    await file.close()
  }
}

/** Synchronous, so that no signal handler can end the process between two renames. */
function swapIn(changes: readonly Change[]): void {
  const undo: (() => void)[] = []
  const move = (from: string, to: string): void => {
    rename(from, to)
    undo.unshift(() => rename(to, from))
  }
  for (const { target, draft, backup } of changes) {
    try {
      if (lstatSync(target, { throwIfNoEntry: false })) move(target, backup)
      if (draft) move(draft, target)
    } catch (error) {
      undo.forEach(ignoringErrors)
      throw explainFileError(error, 'write', target)
    }
  }
  for (const { backup } of changes) ignoringErrors(() => remove(backup))
}

/** Runs a step of cleaning up, whose own failure must not hide the error that led to it. */
function ignoringErrors(step: () => void): void {
  try {
    step()
  } catch {
    // At worst a hidden file is left behind.
  }
}
