/** Wording that several screens share. */
import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import { sentences, type Code, type Message } from '../../model/message'
import { describeSignature, type Signature } from '../../model/signature'
import { describeGap } from '../../text/gap-text'
import { LinkButton, Notice, say, t, type Choice } from '../ui'

/** The solver's own gap, which for a plan from history leaves the sampling error out. */
export function describeProvenGap(gap: number, run: Run | undefined): Message {
  return describeGap(
    { gap, basis: run?.inputs.historyTo ? 'unchecked' : 'given', isEdited: Boolean(run?.edited) },
    run?.options.mostMoved,
  )
}

export function describeRisk(risk: number): string {
  return t('plan-ui.risk', { risk })
}

/** "Ana, 4 Jan 2027: “Street dug up”", or as much of that as is known, which may be nothing. */
export const signatureText = (signed: Signature): string => say(sentences(describeSignature(signed)))

export const weekTitle = (week: Week): string => t('plan-ui.week-of', { week })

type ChoiceCode = { [Name in Code]: MessageValues[Name] extends { choice: unknown } ? Name : never }[Code]

/** Each value with its label, from a pattern that selects on `choice`. */
export function choicesOf<const Value extends string>(code: ChoiceCode, values: readonly Value[]): Choice<Value>[] {
  return values.map((value) => ({ value, label: say({ code, values: { choice: value } }) }))
}

export function paragraphs(texts: readonly string[], className?: string): ReactNode[] {
  return texts.map((text, index) => (
    <p key={index} className={className}>
      {text}
    </p>
  ))
}

export function warningNotices(warnings: readonly Message[] = []): ReactNode[] {
  return warnings.map((warning, index) => (
    <Notice key={index} tone="warning">
      {say(warning)}
    </Notice>
  ))
}

export const strong = (words: ReactNode): ReactNode => <strong>{words}</strong>

export function linkTo(onClick: () => void): (words: ReactNode) => ReactNode {
  return (words) => <LinkButton onClick={onClick}>{words}</LinkButton>
}
