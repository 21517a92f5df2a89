/** SQLite's application id for a workspace, "HUBS", so that another program's database is never taken for one. */
export const APPLICATION_ID = 0x48554253

const PLACE_IN_HEADER = 68

/** Whether the start of an SQLite database is that of a workspace. */
export function hasWorkspaceMark(start: Uint8Array): boolean {
  const view = new DataView(start.buffer, start.byteOffset, start.byteLength)
  return start.length >= PLACE_IN_HEADER + 4 && view.getUint32(PLACE_IN_HEADER) === APPLICATION_ID
}
