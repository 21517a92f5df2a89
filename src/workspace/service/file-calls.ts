/** Files on their way in and out. */
import { createReadStream, existsSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import type { Answer, CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import { PIECE_BYTES } from '../../api/session'
import { writeOutputs } from '../../export/write-outputs'
import { neverReplaced, WORKSPACE_EXTENSION } from '../../jobs/home'
import { msg } from '../../model/message'
import type { Context, Desktop } from './context'
import { found } from './failures'
import { firstFree } from './free-name'

export function desktopOf({ desktop }: Pick<Context, 'desktop'>): Desktop {
  if (!desktop) throw new ApiError('unsupported', msg('request.desktop-only'))
  return desktop
}

export async function startUpload(
  { transfers }: Context,
  { name, bytes }: CheckedRequest<'startUpload'>,
): Promise<Answer<'startUpload'>> {
  return { upload: await transfers.startUpload(name, bytes) }
}

export function appendUpload(context: Context, { upload, base64 }: CheckedRequest<'appendUpload'>): Promise<void> {
  return context.transfers.appendUpload(upload, Buffer.from(base64, 'base64'))
}

export async function chooseCaseFolder(context: Context): Promise<Answer<'chooseCaseFolder'>> {
  const path = await desktopOf(context).chooseFolder('case-folder')
  return path === undefined ? null : { upload: context.transfers.adoptFolder(path) }
}

export async function readDownload(
  { transfers }: Context,
  { download, file, offset }: CheckedRequest<'readDownload'>,
): Promise<Answer<'readDownload'>> {
  const { folder, files } = transfers.download(download)
  const reader = await open(join(folder, found(files.at(file), msg('missing.file')).name))
  try {
    const { buffer, bytesRead } = await reader.read(Buffer.alloc(PIECE_BYTES), 0, PIECE_BYTES, offset)
    return { base64: buffer.toString('base64', 0, bytesRead) }
  } finally {
    await reader.close()
  }
}

/** One file is saved under the name that the planner chooses. Several go into a folder, and replace nothing there. */
export async function saveDownload(
  context: Context,
  { download }: CheckedRequest<'saveDownload'>,
): Promise<Answer<'saveDownload'>> {
  const desktop = desktopOf(context)
  const { folder, files, folderName } = context.transfers.download(download)
  async function* contentOf(name: string): AsyncGenerator<Uint8Array> {
    yield* createReadStream(join(folder, name))
  }

  if (files.length === 1 && folderName === undefined) {
    const location = await desktop.chooseFileToSave(files[0].name)
    if (location === undefined) return null
    if (location.toLowerCase().endsWith(`.${WORKSPACE_EXTENSION}`) && existsSync(location))
      throw neverReplaced(location)
    await writeOutputs(dirname(location), { [basename(location)]: contentOf(files[0].name) })
    return { location }
  }
  const chosen = await desktop.chooseFolder('save-folder')
  if (chosen === undefined) return null
  const location = folderName === undefined ? chosen : firstFree((copy) => join(chosen, folderName + copy), existsSync)
  // All the files get the same number.
  const names = firstFree(
    (copy) => files.map(({ name }) => basename(name, extname(name)) + copy + extname(name)),
    (numbered) => numbered.some((name) => existsSync(join(location, name))),
  )
  await writeOutputs(location, Object.fromEntries(names.map((name, at) => [name, contentOf(files[at].name)])))
  return { location }
}

export async function printDownload(context: Context, { download }: CheckedRequest<'printDownload'>): Promise<void> {
  const desktop = desktopOf(context)
  const { folder, files } = context.transfers.download(download)
  const pdf = files.find(({ name }) => name.endsWith('.pdf'))
  await desktop.openDocument(join(folder, found(pdf, msg('missing.pdf')).name))
}
