import { CircleAlert } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { Button, EmptyState, sayError, t } from '../ui'

/** Keeps a fault in one screen from blanking the window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error: Error | null }> {
  override state = { error: null as Error | null }

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error }
  }

  override render(): ReactNode {
    const { error } = this.state
    if (!error) return this.props.children
    const reload = <Button onClick={() => location.reload()}>{t('ui.reload')}</Button>
    return (
      <EmptyState icon={CircleAlert} title={t('shell.screen-fault')} action={reload}>
        {t('shell.screen-fault-advice', { message: sayError(error) })}
      </EmptyState>
    )
  }
}
