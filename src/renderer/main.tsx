import './api/no-eval'
import './ui/base.css'
import { QueryClientProvider } from '@tanstack/react-query'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { queryClient } from './api/queries'
import { App } from './shell/app'
import { listenForCommands } from './shell/commands'
import { ErrorBoundary } from './shell/error-boundary'
import { listenForRuns } from './shell/ended-runs'

listenForCommands()
listenForRuns()

// A dropped file would otherwise replace the page.
addEventListener('dragover', (event) => event.preventDefault())
addEventListener('drop', (event) => event.preventDefault())

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <ErrorBoundary>
        <App />
      </ErrorBoundary>
    </QueryClientProvider>
  </StrictMode>,
)
