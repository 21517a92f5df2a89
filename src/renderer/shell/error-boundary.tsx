import { CircleAlert } from 'lucide-react'
import { Component, type ReactNode } from 'react'
import { Button, EmptyState } from '../ui'

/** Keeps a fault in one screen from blanking the window. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { error: Error | null }> {
  override state = { error: null as Error | null }

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error }
  }

  override render(): ReactNode {
    const { error } = this.state
    if (!error) return this.props.children
    const reload = <Button onClick={() => location.reload()}>Reload</Button>
    return (
      <EmptyState icon={CircleAlert} title="This screen could not be shown" action={reload}>
        Your data is safe. Reload, and if it happens again, report this message: {error.message}
      </EmptyState>
    )
  }
}
