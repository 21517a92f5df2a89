import './api/no-eval'
import { QueryClientProvider } from '@tanstack/react-query'
import { StrictMode, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import { queryClient, useAnswer } from './api/queries'

function App(): ReactNode {
  const session = useAnswer('getSession', {})
  return (
    <main>
      <h1>hubshift</h1>
      <p>{session.error?.message ?? session.data?.workspace.location}</p>
    </main>
  )
}

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
)
