/** Brief notices of what just happened. Warnings and errors stay until they are dismissed. */
import { X } from 'lucide-react'
import { useEffect, useState, type ReactNode } from 'react'
import { Button, IconButton } from './button'
import { isCancellation, sayError, TONE_ICONS, type Tone } from './notice'
import './overlays.css'
import { SharedState, useStore } from './store'
import { t } from './words'

interface Toast {
  readonly id: number
  readonly message: string
  readonly tone: Tone
  readonly action?: { readonly label: string; readonly run: () => unknown }
}

const MAX_TOASTS = 3
const SHOWN_MS = 7000
const toasts = new SharedState<readonly Toast[]>([])
let lastId = 0

export function toast(message: string, { tone = 'good', action }: Partial<Pick<Toast, 'tone' | 'action'>> = {}): void {
  // A newer toast replaces any success toast, whose Undo may no longer be valid.
  const kept = toasts.get().filter((other) => other.message !== message && other.tone !== 'good')
  toasts.set([...kept, { id: ++lastId, message, tone, action }].slice(-MAX_TOASTS))
}

/** For `.catch(toastError)`. Says nothing of a job that the planner cancelled. */
export function toastError(error: unknown): void {
  if (!isCancellation(error)) toast(sayError(error), { tone: 'danger' })
}

function dismiss(id: number): void {
  toasts.set(toasts.get().filter((other) => other.id !== id))
}

export function Toasts(): ReactNode {
  return (
    <section className="toasts" aria-label={t('ui.messages')} aria-live="polite">
      {useStore(toasts).map((shown) => (
        <ToastView key={shown.id} {...shown} />
      ))}
    </section>
  )
}

function ToastView({ id, message, tone, action }: Toast): ReactNode {
  const [isHeld, setHeld] = useState(false)
  const Icon = TONE_ICONS[tone]
  useEffect(() => {
    if (isHeld || tone === 'danger' || tone === 'warning') return
    const timer = setTimeout(() => dismiss(id), SHOWN_MS)
    return () => clearTimeout(timer)
  }, [id, tone, isHeld])

  function act(): void {
    dismiss(id)
    Promise.resolve(action?.run()).catch(toastError)
  }

  return (
    <div
      className="notice toast"
      data-tone={tone}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
      onFocus={() => setHeld(true)}
      onBlur={() => setHeld(false)}
    >
      <Icon aria-hidden />
      <p className="notice-text">{message}</p>
      {action && <Button onClick={act}>{action.label}</Button>}
      <IconButton label={t('ui.dismiss')} icon={X} onClick={() => dismiss(id)} />
    </div>
  )
}
