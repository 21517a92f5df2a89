import { CircleHelp } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { useCommand } from '../shell/commands'
import { GUIDE, HelpDialog } from './help-dialog'

export function HelpButton(): ReactNode {
  const [isOpen, setOpen] = useState(false)
  // Kept while the guide is closed, since a planner reads a step, does it, and comes back.
  const [address, setAddress] = useState(GUIDE)
  useCommand('open-guide', () => setOpen(true))
  return (
    <>
      <button className="sidebar-item" title="Help (F1)" onClick={() => setOpen(true)}>
        <CircleHelp aria-hidden /> Help
      </button>
      {isOpen && <HelpDialog address={address} onGo={setAddress} onClose={() => setOpen(false)} />}
    </>
  )
}
