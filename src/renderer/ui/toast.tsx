/** Brief notices of what just happened. An error stays until the next thing is pressed, and a warning until the screen is left. */
import { X } from 'lucide-react'
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react'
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
/** The newest toast that was up when the planner last did something. Later ones are about what was then done. */
let lastSeenId = 0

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

function dismissSeen(isOutdated: (shown: Toast) => boolean): void {
  const kept = toasts.get().filter((shown) => shown.id > lastSeenId || !isOutdated(shown))
  if (kept.length < toasts.get().length) toasts.set(kept)
}

/** For a change of screen, which outdates warnings and errors, or of network, which outdates every toast. */
export function dismissToastsOnLeaving(left: 'screen' | 'network'): void {
  dismissSeen(({ tone }) => left === 'network' || tone !== 'good')
}

function followPlanner({ type, target }: Event): void {
  if (!(target instanceof Element) || target.closest('.toasts')) return
  lastSeenId = lastId
  if (type === 'click' && target.closest('button, [role=menuitem]')) {
    dismissSeen(({ tone, action }) => tone === 'danger' && !action)
  }
}

/** A strip along the foot of the window. Screens and dialogs leave it `--toast-room`, so that it covers nothing. */
export function Toasts(): ReactNode {
  const strip = useRef<HTMLElement>(null)
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ target }]) =>
      // A frame later, since other observed elements change size in turn.
      requestAnimationFrame(() =>
        document.documentElement.style.setProperty('--toast-room', `${target.clientHeight}px`),
      ),
    )
    observer.observe(strip.current!)
    const listening = new AbortController()
    for (const type of ['click', 'keydown', 'change'])
      addEventListener(type, followPlanner, { capture: true, signal: listening.signal })
    return () => {
      observer.disconnect()
      listening.abort()
    }
  }, [])
  return (
    <section className="toasts" aria-label={t('ui.messages')} aria-live="polite" ref={strip}>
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
