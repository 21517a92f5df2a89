/** The screens' words, from the catalogue. */
import { Children, type ReactNode } from 'react'
import { msg, type Code, type Message, type ValuesOf } from '../../model/message'
import { say as sayAt, sayInParts } from '../../text/say'

export function say(message: Message): string {
  return sayAt(message, 'screen')
}

export function t<Name extends Code>(code: Name, ...values: ValuesOf<Name>): string {
  return say(msg(code, ...values))
}

/** A sentence with elements in it: `rich(msg('plan.see-rules'), { link: (words) => <a>{words}</a> })`. */
export function rich(
  message: Message,
  elements: Record<string, ReactNode | ((words: ReactNode) => ReactNode)>,
): ReactNode {
  const tags = Object.entries(elements).map(([name, element]) => [
    name,
    typeof element === 'function' ? (parts: ReactNode[]) => element(Children.toArray(parts)) : element,
  ])
  return Children.toArray(sayInParts<ReactNode>(message, 'screen', Object.fromEntries(tags)))
}
