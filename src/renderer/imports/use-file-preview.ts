import { useEffect, useState } from 'react'
import type { Handle } from '../../api/call'
import type { Request } from '../../api/contract'
import type { ImportPreview } from '../../api/imports'
import { mergeMappings, type Mapping, type TableName } from '../../model/import-mapping'
import { call } from '../api/client'
import { upload } from '../api/files'

type Destination = Pick<Request<'previewImport'>, 'networkId' | 'hubsPreview' | 'table'> & {
  /** While what the file is read against is itself being read. */
  readonly isWaiting?: boolean
}

/** The answers that are about this file and its network, and no part of its mapping. */
type Particulars = Pick<Request<'previewImport'>, 'corrections' | 'earlierSource' | 'sameHubs' | 'addedHubs'>

/** What the planner has said about the file. The rest is remembered from earlier files, or guessed. */
interface Answers extends Particulars {
  readonly table?: TableName
  readonly mapping: Mapping
}

export interface FileReading {
  readonly file: File | null
  /** The latest preview. It stays while the file is read again. */
  readonly preview: ImportPreview | null
  /** What to commit, once the preview is up to date and has no error or open question. */
  readonly ready: Handle | null
  readonly isReading: boolean
  readonly isCorrected: boolean
  readonly error: Error | null
  readonly said: Particulars
  readonly answer: (mapping: Mapping) => void
  readonly say: (particulars: Particulars) => void
  /** Forgets the other answers, as another sheet or kind of table has other columns. */
  readonly startOver: (answers?: Answers) => void
  readonly readAgain: () => void
}

const uploads = new WeakMap<File, Promise<Handle>>()

function uploadOnce(file: File): Promise<Handle> {
  if (!uploads.has(file)) uploads.set(file, upload(file))
  return uploads.get(file)!
}

/** A new read waits for this, or it could be cancelled along with the one that it replaces. */
let cancelling: Promise<unknown> = Promise.resolve()

async function cancelReading(): Promise<void> {
  for (const { jobId, kind } of await call('listJobs', {})) if (kind === 'read') await call('cancelJob', { jobId })
}

/** Previews a file, and again whenever the planner corrects how it is read. Nothing is stored. */
export function useFilePreview(file: File | null, destination: Destination): FileReading {
  const { networkId, hubsPreview, table, isWaiting } = destination
  const [said, setSaid] = useState<Answers & { file: File | null }>({ file, mapping: {} })
  if (said.file !== file) setSaid({ file, mapping: {} })
  const [read, setRead] = useState<{ of: typeof said; hubsPreview?: Handle; preview?: ImportPreview; error?: Error }>()

  useEffect(() => {
    const { file: chosen, ...answers } = said
    if (!chosen || isWaiting) return
    let state: 'waiting' | 'reading' | 'over' = 'waiting'
    const isOver = (): boolean => state === 'over'
    async function preview(handle: Handle): Promise<void> {
      if (isOver()) return
      state = 'reading'
      const request = { ...answers, upload: handle, networkId, hubsPreview, table: said.table ?? table }
      const answer = await call('previewImport', request)
      if (!isOver()) setRead({ of: said, hubsPreview, preview: answer })
    }
    cancelling
      .then(() => uploadOnce(chosen))
      .then(preview)
      .catch((error: Error) => {
        if (isOver()) return
        setRead((last) => ({
          of: said,
          hubsPreview,
          error,
          preview: last?.of.file === chosen ? last.preview : undefined,
        }))
      })
      .finally(() => (state = 'over'))
    return () => {
      if (state === 'reading') cancelling = cancelReading().catch(() => {})
      state = 'over'
    }
  }, [said, networkId, hubsPreview, table, isWaiting])

  const ofThisFile = read?.of.file === file ? read : undefined
  const current = read?.of === said && read.hubsPreview === hubsPreview ? ofThisFile : undefined
  return {
    file,
    preview: ofThisFile?.preview ?? null,
    ready: (current && !current.error && current.preview?.preview) || null,
    isReading: file !== null && !current,
    isCorrected: Object.values({ ...said, file: undefined, mapping: Object.keys(said.mapping)[0] }).some(Boolean),
    error: current?.error ?? null,
    said,
    answer: (mapping) =>
      setSaid((last) => ({
        ...last,
        // Another column of sources gives other exports, and an answer about the source overrules a correction.
        corrections: 'source' in { ...mapping, ...mapping.map } ? undefined : last.corrections,
        mapping: mergeMappings(last.mapping, mapping),
      })),
    say: (particulars) => setSaid((last) => ({ ...last, ...particulars })),
    startOver: (answers = { mapping: {} }) => setSaid({ file, ...answers }),
    readAgain: () => setSaid((last) => ({ ...last })),
  }
}
