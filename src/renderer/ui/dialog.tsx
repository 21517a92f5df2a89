import { X } from 'lucide-react'
import { Dialog as RadixDialog } from 'radix-ui'
import { useState, type ReactNode } from 'react'
import { Button, IconButton } from './button'
import { ErrorNotice } from './notice'
import './overlays.css'
import { t } from './words'

interface DialogProps {
  readonly title: string
  readonly description?: ReactNode
  readonly size?: 'medium' | 'large'
  readonly onClose: () => void
  readonly children?: ReactNode
}

/** Open for as long as it is rendered. Enter in a field, or a `type="submit"` button, calls `onSubmit`. */
export function Dialog(props: DialogProps & { footer?: ReactNode; onSubmit?: () => void }): ReactNode {
  const { title, description, size, onClose, footer, onSubmit, children } = props
  const [opener] = useState(document.activeElement)
  return (
    <RadixDialog.Root open onOpenChange={onClose}>
      <RadixDialog.Portal>
        <RadixDialog.Overlay className="scrim" />
        <RadixDialog.Content
          className="dialog"
          data-size={size}
          {...(description ? {} : { 'aria-describedby': undefined })}
          // A stray click must not throw away what was typed.
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={() => opener instanceof HTMLElement && opener.focus()}
        >
          <form
            noValidate
            onSubmit={(event) => {
              event.preventDefault()
              event.stopPropagation()
              onSubmit?.()
            }}
          >
            <div className="dialog-header">
              <RadixDialog.Title>{title}</RadixDialog.Title>
              {description && <RadixDialog.Description className="muted">{description}</RadixDialog.Description>}
            </div>
            <div className="dialog-body stack">{children}</div>
            {footer && <div className="dialog-footer row">{footer}</div>}
          </form>
          <IconButton label={t('ui.close')} icon={X} className="icon-button dialog-close" onClick={onClose} />
        </RadixDialog.Content>
      </RadixDialog.Portal>
    </RadixDialog.Root>
  )
}

interface ActionDialogProps extends DialogProps {
  /** The button's words: a verb and its object, never "OK". */
  readonly action: string
  /** The dialog closes when this resolves, unless with `false`. If it rejects, the dialog shows why. */
  readonly onAction: () => Promise<unknown>
  readonly isDestructive?: boolean
  readonly isDisabled?: boolean
  /** Other buttons, at the far side of the footer. */
  readonly aside?: ReactNode
}

/** A form, or a question to confirm, with one thing to do and Cancel. */
export function ActionDialog(props: ActionDialogProps): ReactNode {
  const { action, onAction, isDestructive, isDisabled, aside, children, ...dialog } = props
  const [state, setState] = useState<{ isBusy?: boolean; error?: Error }>({})

  async function submit(): Promise<void> {
    if (state.isBusy || isDisabled) return
    setState({ isBusy: true })
    try {
      if ((await onAction()) !== false) dialog.onClose()
      setState({})
    } catch (error) {
      setState({ error: error as Error })
    }
  }

  const footer = (
    <>
      {state.error && (
        <div className="dialog-error">
          <ErrorNotice error={state.error} />
        </div>
      )}
      {aside}
      <Button className="push" onClick={dialog.onClose}>
        {t('ui.cancel')}
      </Button>
      <Button type="submit" variant={isDestructive ? 'danger' : 'primary'} isBusy={state.isBusy} disabled={isDisabled}>
        {action}
      </Button>
    </>
  )
  return (
    <Dialog {...dialog} footer={footer} onSubmit={() => void submit()}>
      {children}
    </Dialog>
  )
}
