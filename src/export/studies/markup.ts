/** HTML and SVG in which every value is text unless it is itself markup. */

export class Markup {
  constructor(readonly source: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[]

/** A template whose values are escaped. Lists are joined, and `false` and `undefined` leave nothing. */
export function markup(strings: TemplateStringsArray, ...values: readonly Part[]): Markup {
  return new Markup(strings.reduce((source, text, at) => source + sourceOf(values[at - 1]) + text))
}

function sourceOf(part: Part): string {
  if (part instanceof Markup) return part.source
  if (part === false || part === undefined) return ''
  if (typeof part === 'object') return part.map(sourceOf).join('')
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}
