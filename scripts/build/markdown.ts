import { Marked, type Token, type Tokens } from 'marked'

/** A heading's words, without their markup. */
export function plainText(tokens: readonly Token[]): string {
  return tokens
    .map((token) => ('tokens' in token && token.tokens ? plainText(token.tokens) : 'text' in token ? token.text : ''))
    .join('')
}

/** Gives a page's headings, in order, the anchors that GitHub gives them. */
export function anchorMaker(): (heading: Tokens.Heading) => string {
  const seen = new Map<string, number>()
  return ({ tokens }) => {
    const anchor = plainText(tokens)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-')
    const repeats = seen.get(anchor) ?? 0
    seen.set(anchor, repeats + 1)
    return repeats === 0 ? anchor : `${anchor}-${repeats}`
  }
}

/** Every token of these types, however deeply it lies in lists and tables. */
export function tokensOf<Found extends Token>(markdown: string, ...types: Found['type'][]): Found[] {
  const marked = new Marked()
  const found: Found[] = []
  marked.walkTokens(marked.lexer(markdown), (token) => void (types.includes(token.type) && found.push(token as Found)))
  return found
}
