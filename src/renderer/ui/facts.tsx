import type { ReactNode } from 'react'
import './facts.css'

export type Fact = readonly [label: string, value: ReactNode]

/** Labels and their values, in two columns. `false` leaves a fact out. */
export function Facts({ facts }: { facts: readonly (Fact | false)[] }): ReactNode {
  return (
    <dl className="facts figures">
      {facts
        .filter((fact) => fact !== false)
        .map(([label, value]) => (
          <div key={label}>
            <dt className="muted">{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  )
}
