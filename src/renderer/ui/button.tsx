import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'
import './button.css'
import { t } from './words'

interface ButtonProps extends ComponentProps<'button'> {
  /** A screen has one `primary` button at a time: the next thing to do. */
  readonly variant?: 'primary' | 'plain' | 'quiet' | 'danger'
  readonly size?: 'small' | 'large'
  readonly icon?: LucideIcon
  /** Shows a spinner and ignores clicks, but keeps the focus. */
  readonly isBusy?: boolean
}

export function Button({ variant = 'plain', size, icon: Icon, isBusy, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      {...rest}
      className={`button ${rest.className ?? ''}`}
      data-variant={variant}
      data-size={size}
      aria-disabled={isBusy || rest['aria-disabled']}
      onClick={isBusy ? (event) => event.preventDefault() : rest.onClick}
    >
      {isBusy ? <Spinner /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  )
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return <Button variant="quiet" className="icon-button" aria-label={label} title={label} {...rest} />
}

/** For a table's row. `name` is what is edited. */
export function EditButton({ name, onClick }: { name: string; onClick: () => void }): ReactNode {
  return (
    <Button size="small" aria-label={t('ui.edit-named', { name })} onClick={onClick}>
      {t('ui.edit')}
    </Button>
  )
}

/** A button that reads as part of a sentence. */
export function LinkButton(props: ComponentProps<'button'>): ReactNode {
  return <button type="button" className="link-button" {...props} />
}

export function Spinner(): ReactNode {
  return <LoaderCircle className="spinner" aria-hidden />
}
