import type { LucideIcon } from 'lucide-react'
import { DropdownMenu } from 'radix-ui'
import type { ReactNode } from 'react'
import './overlays.css'

/** `trigger` is a button, and `children` are `MenuItem`s. */
export function Menu(props: { trigger: ReactNode; align?: 'start' | 'end'; children: ReactNode }): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{props.trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="menu" align={props.align ?? 'end'} sideOffset={4} collisionPadding={8}>
          {props.children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  )
}

export function MenuItem(props: {
  icon?: LucideIcon
  disabled?: boolean
  onSelect: () => void
  children: ReactNode
}): ReactNode {
  // Once the menu has handed the focus back to its button, a dialog that opens can return it there.
  const select = (): void => void setTimeout(() => setTimeout(props.onSelect))
  return (
    <DropdownMenu.Item className="menu-item" disabled={props.disabled} onSelect={select}>
      {props.icon ? <props.icon aria-hidden /> : <span className="lucide" />}
      <span className="truncate">{props.children}</span>
    </DropdownMenu.Item>
  )
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="menu-separator" />
}
