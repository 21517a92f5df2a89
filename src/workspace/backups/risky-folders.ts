/** Synced and network folders, where other programs change a database under SQLite, or its locks do not hold. */
import { execFile } from 'node:child_process'
import { readFile, realpath, stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { msg, type Message } from '../../model/message'

/** All that the check depends on, so that each system's rules can be tested on any other. */
interface Surroundings {
  readonly platform: NodeJS.Platform
  /** With links followed. On Windows that also turns a mapped drive into its network path. */
  readonly folder: string
  /** Folders that a service is known to sync, whatever their names. */
  readonly synced: readonly { readonly folder: string; readonly service: string }[]
  /** The text of /proc/self/mounts on Linux, or what `mount` prints on macOS. */
  readonly mounts: string
}

const SYNCED_NAMES: readonly (readonly [RegExp, string])[] = [
  [/\/OneDrive(?: ?-[^/]+)?\//i, 'OneDrive'],
  [/\/Dropbox(?: \([^/]+\)|-[^/]+)?\//i, 'Dropbox'],
  [/\/(?:Google ?Drive(?:-[^/]+)?|My Drive|Shared drives)\//i, 'Google Drive'],
  [/\/(?:iCloud ?Drive|Library\/Mobile Documents)\//i, 'iCloud Drive'],
  [/\/(?:Box Sync|Box-Box|Users\/[^/]+\/Box)\//, 'Box'],
  [/\/Nextcloud\//i, 'Nextcloud'],
  [/\/ownCloud\//i, 'ownCloud'],
  [/\/Library\/CloudStorage\//, 'unknown'],
]
const NETWORK_TYPES =
  /^(?:nfs4?|cifs|smb3|smbfs|afpfs|afs|9p|ceph|lustre|vboxsf|davfs|webdav|fuse\.(?:sshfs|rclone|s3fs|glusterfs|gvfsd-fuse|google-drive-ocamlfuse|onedriver))$/

function mountsIn({ platform, mounts }: Surroundings): { point: string; type: string }[] {
  const line = platform === 'darwin' ? /^.+? on (\/.*) \((\w+)[,)]/gm : /^\S+ (\S+) (\S+)/gm
  return [...mounts.matchAll(line)].map(([, point, type]) => ({
    point: point.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8))),
    type,
  }))
}

/** Such as "a folder that OneDrive syncs". Undefined for a folder that is safe, as far as is known. */
export function folderRiskOf(surroundings: Surroundings): Message | undefined {
  const { platform, synced } = surroundings
  const slashed = (path: string): string =>
    `${platform === 'win32' ? path.replaceAll('\\', '/') : path}/`.replace(/\/+$/, '/')
  const folder = slashed(surroundings.folder)
  const isUnder = (parent: string): boolean =>
    platform === 'linux'
      ? folder.startsWith(slashed(parent))
      : folder.toLowerCase().startsWith(slashed(parent).toLowerCase())

  const service =
    synced.find((known) => isUnder(known.folder))?.service ?? SYNCED_NAMES.find(([name]) => name.test(folder))?.[1]
  if (service) return msg('workspace.synced-folder', { service })
  const holding = mountsIn(surroundings).filter(({ point }) => isUnder(point))
  const type = holding.sort((a, b) => a.point.length - b.point.length).at(-1)?.type ?? ''
  const isShare = platform === 'win32' && /^\/\/(?:[?.]\/UNC\/|(?![?.]\/))/i.test(folder)
  return isShare || NETWORK_TYPES.test(type) ? msg('workspace.network-folder') : undefined
}

async function syncedFolders(folder: string): Promise<Surroundings['synced']> {
  const entry = (...path: string[]): Promise<{ isFile(): boolean } | undefined> =>
    stat(join(...path)).catch(() => undefined)
  const found = ['OneDrive', 'OneDriveCommercial', 'OneDriveConsumer'].flatMap((name) =>
    process.env[name] ? [{ folder: process.env[name], service: 'OneDrive' }] : [],
  )
  for (const name of process.platform === 'darwin' ? ['Desktop', 'Documents'] : []) {
    if (await entry(homedir(), 'Library/Mobile Documents/com~apple~CloudDocs', name)) {
      found.push({ folder: join(homedir(), name), service: 'iCloud Drive' })
    }
  }
  for (let at = folder; at !== dirname(at); at = dirname(at)) {
    // A folder of that name holds Dropbox's settings. The file marks what it syncs.
    if ((await entry(at, '.dropbox'))?.isFile()) found.push({ folder: at, service: 'Dropbox' })
    if (await entry(at, '.stfolder')) found.push({ folder: at, service: 'Syncthing' })
  }
  return found
}

async function readMounts(): Promise<string> {
  if (process.platform === 'darwin') return (await promisify(execFile)('/sbin/mount', { timeout: 3000 })).stdout
  return process.platform === 'linux' ? readFile('/proc/self/mounts', 'utf8') : ''
}

/** A warning for the planner, or null. It never rejects. */
export async function folderWarningFor(workspace: string): Promise<Message | null> {
  const folder = dirname(await realpath(workspace).catch(() => workspace))
  const mounts = await readMounts().catch(() => '')
  const risk = folderRiskOf({ platform: process.platform, folder, synced: await syncedFolders(folder), mounts })
  return risk ? msg('workspace.risky-folder', { folder: risk }) : null
}
