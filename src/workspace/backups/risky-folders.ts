/** Synced and network folders, where other programs change a database under SQLite, or its locks do not hold. */
import { execFile } from 'node:child_process'
import { readFile, realpath, stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'

/** What decides the matter, so that any system's rules can be tried on any other. */
export interface Surroundings {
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
  [/\/Library\/CloudStorage\//, 'a cloud service'],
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

/** Such as "a folder that OneDrive syncs". Undefined for a folder that is safe, as far as can be told. */
export function riskOf(surroundings: Surroundings): string | undefined {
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
  if (service) return `a folder that ${service} syncs`
  const holding = mountsIn(surroundings).filter(({ point }) => isUnder(point))
  const type = holding.sort((a, b) => a.point.length - b.point.length).at(-1)?.type ?? ''
  const isShare = platform === 'win32' && /^\/\/(?:[?.]\/UNC\/|(?![?.]\/))/i.test(folder)
  return isShare || NETWORK_TYPES.test(type) ? 'a network folder' : undefined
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
export async function folderWarningFor(workspace: string): Promise<string | null> {
  const folder = dirname(await realpath(workspace).catch(() => workspace))
  const mounts = await readMounts().catch(() => '')
  const risk = riskOf({ platform: process.platform, folder, synced: await syncedFolders(folder), mounts })
  return risk
    ? `This workspace is in ${risk}, where it can be damaged while it is open. Close hubshift, move the file and its backups folder to a place that is only on this computer, and open it there.`
    : null
}
