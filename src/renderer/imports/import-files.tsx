import { useState, type ComponentProps, type ReactNode } from 'react'
import { ApiError } from '../../api/errors'
import type { NetworkDetails } from '../../api/networks'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { BaseMapOffer } from '../data/base-map-file'
import { HubDialog } from '../data/hub-dialog'
import { siteChoices } from '../data/site-choices'
import { useCommand } from '../shell/commands'
import { ActionDialog, Button, chooseFiles, DropZone, SharedState, t, toast, useStore } from '../ui'
import { Changes } from './changes'
import { ImportReview } from './import-review'
import { useFilePreview } from './use-file-preview'

type ZoneProps = Omit<ComponentProps<typeof DropZone>, 'onFiles' | 'multiple'>

const waitingFiles = new SharedState<readonly File[]>([])

/** Has each file reviewed and imported in turn, over whichever screen is open. */
export function startImport(files: readonly File[]): void {
  waitingFiles.set(files)
}

/** The review of the files that `startImport` was given. The shell shows it, once. */
export function WaitingImports({ networkId }: { networkId: number }): ReactNode {
  const queue = useStore(waitingFiles)
  const network = useAnswer('getNetwork', queue.length > 0 ? { networkId } : null).data
  return (
    network &&
    queue.length > 0 && (
      <BaseMapOffer key={queue.length} networkId={networkId} file={queue[0]} onDone={() => startImport(queue.slice(1))}>
        <ImportDialog {...{ network, queue }} onQueue={startImport} />
      </BaseMapOffer>
    )
  )
}

/** A place to drop files, each of which is then reviewed and imported in turn. */
export function ImportFiles(zone: ZoneProps): ReactNode {
  useCommand('import-file', () => void chooseFiles({ multiple: true }).then(startImport))
  return <DropZone {...zone} multiple onFiles={startImport} />
}

function ImportDialog(props: {
  network: NetworkDetails
  queue: readonly File[]
  onQueue: (rest: readonly File[]) => void
}): ReactNode {
  const { network, onQueue } = props
  const [file, ...rest] = props.queue
  const reading = useFilePreview(file, { networkId: network.networkId })
  const [takeStock, onTakeStock] = useState(false)
  const [newHub, setNewHub] = useState<string>()

  async function commit(): Promise<false> {
    try {
      const { importId, summary } = await call('commitImport', { preview: reading.ready!, takeStock })
      const undo = (): Promise<void> =>
        call('undoImport', { importId }).then(() => toast(t('import-review.undone', { file: file.name })))
      toast(t('import-review.imported', { file: file.name, summary }), { action: { label: t('ui.undo'), run: undo } })
    } catch (error) {
      if (error instanceof ApiError && error.code === 'stale') reading.readAgain()
      throw error
    }
    onQueue(rest)
    return false
  }

  const aside =
    rest.length > 0 ? (
      <Button onClick={() => onQueue(rest)}>{t('import-review.skip-file', { count: rest.length })}</Button>
    ) : (
      <span className="muted">{t('import-review.nothing-stored')}</span>
    )
  return (
    <ActionDialog
      title={t('import-review.title', { file: file.name })}
      size="large"
      action={t('import-review.import')}
      isDisabled={!reading.ready}
      aside={aside}
      onAction={commit}
      onClose={() => onQueue([])}
    >
      <ImportReview reading={reading} hubs={siteChoices(network.layout.hubs)} canChooseTable onAddHub={setNewHub}>
        <Changes reading={reading} stock={{ takeStock, onTakeStock }} />
      </ImportReview>
      {newHub !== undefined && (
        <HubDialog
          network={network}
          initial={{ hub_id: newHub, name: newHub }}
          onSaved={(hubId) =>
            hubId === newHub ? reading.readAgain() : reading.answer({ aliases: { [newHub]: hubId } })
          }
          onClose={() => setNewHub(undefined)}
        />
      )}
    </ActionDialog>
  )
}
