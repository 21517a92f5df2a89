import { FileUp } from 'lucide-react'
import { useState, type DragEvent, type ReactNode } from 'react'
import { Button } from './button'
import './drop-zone.css'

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
  const [isOver, setOver] = useState(false)
  const take = (files: File[]): void => void (files.length > 0 && onFiles(files))

  function onDrop(event: DragEvent): void {
    setOver(false)
    take([...event.dataTransfer.files])
  }

  return (
    <div
      className="drop-zone"
      data-size={size}
      data-over={isOver || undefined}
      onDragOver={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={onDrop}
    >
      <FileUp aria-hidden />
      <div>
        <strong>{title}</strong>
        {children && <p className="muted">{children}</p>}
      </div>
      <Button variant={isPrimary ? 'primary' : 'plain'} onClick={() => void chooseFiles({ multiple }).then(take)}>
        {multiple ? 'Choose files…' : 'Choose a file…'}
      </Button>
    </div>
  )
}
