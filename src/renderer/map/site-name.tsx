import type { ReactNode } from 'react'

/** A name in a narrow column. */
export function SiteName({ name }: { name: string }): ReactNode {
  return (
    <span className="two-lines" title={name}>
      {name}
    </span>
  )
}
