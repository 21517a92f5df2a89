/** What the app remembers apart from any workspace: its window, and the workspaces that it has opened. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { followLinks, moveIntoPlace } from '../disk/files'
import { homeFolder } from '../jobs/home'
import { log } from './log'

const bounds = z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() })
const memorySchema = z.object({
  bounds: bounds.optional().catch(undefined),
  isMaximized: z.boolean().catch(false),
  /** The latest first. */
  workspaces: z.array(z.string()).catch([]),
})

export type Memory = z.infer<typeof memorySchema>

const path = (): string => join(homeFolder(), 'desktop.json')

export function recall(): Memory {
  try {
    return memorySchema.parse(JSON.parse(readFileSync(path(), 'utf8')))
  } catch {
    return { isMaximized: false, workspaces: [] }
  }
}

/** Failing to remember is no reason to stop the planner. */
export function remember(changes: Partial<Memory>): void {
  try {
    const file = followLinks(path())
    writeFileSync(`${file}.draft`, JSON.stringify({ ...recall(), ...changes }, null, 2))
    moveIntoPlace(`${file}.draft`, file)
  } catch (error) {
    log.warn(error)
  }
}
