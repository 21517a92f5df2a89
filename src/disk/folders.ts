/** Making folders, and taking them back, in ways that also hold on Windows. */
import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'

/**
 * Makes a folder and its missing parents, and returns those that it made, the deepest first. A recursive `mkdir` alone
 * will not do: on Windows it throws for a drive's root, and answers with a `\\?\` path that equals none of ours.
 */
export function makeFolder(folder: string, mode?: number): string[] {
  const path = resolve(folder)
  const missing: string[] = []
  for (let at = path; !existsSync(at) && at !== dirname(at); at = dirname(at)) missing.push(at)
  if (missing.length === 0 && statSync(path).isDirectory()) return []
  try {
    mkdirSync(path, { recursive: true, mode })
  } catch (error) {
    removeEmptyFolders(missing)
    throw error
  }
  return missing
}

/** Takes back what `makeFolder` made. A folder that has gained a file stays. */
export function removeEmptyFolders(folders: readonly string[]): void {
  for (const folder of folders) {
    try {
      rmdirSync(folder)
    } catch {
      // At worst an empty folder is left behind.
    }
  }
}
