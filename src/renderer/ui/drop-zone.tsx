import { FileUp } from 'lucide-react'
import { useEffect, useEffectEvent, useRef, useState, type ReactNode, type RefObject } from 'react'
import { Button } from './button'
import './drop-zone.css'
import { t } from './words'

interface FileChoice {
  readonly multiple?: boolean
  readonly accept?: string
  readonly isFolder?: boolean
}

/** Opens the system's file dialog. Gives no files if the planner cancels. */
export function chooseFiles({ multiple = false, accept = '', isFolder = false }: FileChoice = {}): Promise<File[]> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', multiple, accept, hidden: true })
    input.webkitdirectory = isFolder
    for (const outcome of ['change', 'cancel']) {
      input.addEventListener(outcome, () => {
        resolve([...(input.files ?? [])])
        input.remove()
      })
    }
    document.body.append(input)
    input.click()
  })
}

/**
 * Takes files dropped anywhere in the window, unless a dialog covers the zone. Says whether some are being dragged.
 * With no zone, it takes those that no dialog or zone is there for.
 */
export function useWindowDrop(onFiles: (files: File[]) => void, zone?: RefObject<HTMLElement | null>): boolean {
  const [isOver, setOver] = useState(false)
  const follow = useEffectEvent(({ type, dataTransfer, relatedTarget }: DragEvent) => {
    const topDialog = [...document.querySelectorAll('.dialog')].at(-1)
    const isElsewhere = zone
      ? topDialog && !topDialog.contains(zone.current)
      : document.querySelector('.dialog, .drop-zone')
    if (!dataTransfer?.types.includes('Files') || isElsewhere) return
    setOver(type === 'dragover' || (type === 'dragleave' && relatedTarget !== null))
    if (type === 'drop' && dataTransfer.files.length > 0) onFiles([...dataTransfer.files])
  })
  useEffect(() => {
    const listening = new AbortController()
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      addEventListener(type, (event) => follow(event), { signal: listening.signal })
    return () => listening.abort()
  }, [])
  return isOver
}

export function DropZone(props: {
  title: string
  multiple?: boolean
  /** Whether choosing a file is the next thing to do. */
  isPrimary?: boolean
  size?: 'large'
  onFiles: (files: File[]) => void
  children?: ReactNode
}): ReactNode {
  const { title, multiple, isPrimary, size, onFiles, children } = props
  const take = (files: File[]): void => void (files.length > 0 && onFiles(files))

  const zone = useRef<HTMLDivElement>(null)
  const isOver = useWindowDrop(onFiles, zone)

  return (
    <div className="drop-zone" data-size={size} data-over={isOver || undefined} ref={zone}>
      <FileUp aria-hidden />
      <div>
        <strong>{title}</strong>
        {children && <p className="muted">{children}</p>}
      </div>
      <Button variant={isPrimary ? 'primary' : 'plain'} onClick={() => void chooseFiles({ multiple }).then(take)}>
        {t('ui.choose-files', { multiple })}
      </Button>
    </div>
  )
}
