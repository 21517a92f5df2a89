import { useState, type ReactNode } from 'react'
import { startImport, WaitingImports } from '../imports/import-files'
import { NewNetworkDialog } from '../start/new-network-dialog'
import { t, useWindowDrop } from '../ui'

/** Takes the files dropped on any screen: into the open network, or else as the start of a new one. */
export function DroppedFiles({ network }: { network?: { networkId: number; name: string } }): ReactNode {
  const [firstFiles, setFirstFiles] = useState<readonly File[]>()
  const isOver = useWindowDrop(network ? startImport : setFirstFiles)
  return (
    <>
      {isOver && (
        <div className="drop-hint">
          <strong>{network ? t('shell.drop-to-import', { name: network.name }) : t('shell.drop-to-start')}</strong>
        </div>
      )}
      {network && <WaitingImports networkId={network.networkId} />}
      {firstFiles && <NewNetworkDialog files={firstFiles} onClose={() => setFirstFiles(undefined)} />}
    </>
  )
}
