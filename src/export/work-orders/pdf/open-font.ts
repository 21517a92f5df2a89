import { readFileSync } from 'node:fs'
import { create, type Font } from 'fontkit'

type GlyphRun = ReturnType<Font['layout']>

/**
 * Opens a font that sets one glyph for each character, and runs the OpenType tables only to place loose accents.
 * Our scripts need those tables for nothing else but kerning and ligatures, which would take half of a PDF's time.
 */
export function openFont(path: string): Font {
  const font = create(readFileSync(path)) as Font
  const layoutInFull = font.layout.bind(font)
  font.layout = (text: string) => (/\p{M}/u.test(text) ? layoutInFull(text) : layoutSimply(font, text))
  return font
}

/** As much of a glyph run as PDFKit reads. It scales the positions in place, and then asks for the width. */
function layoutSimply(font: Font, text: string): GlyphRun {
  const glyphs = font.glyphsForString(text)
  const positions = glyphs.map(({ advanceWidth }) => ({ xAdvance: advanceWidth, yAdvance: 0, xOffset: 0, yOffset: 0 }))
  return {
    glyphs,
    positions,
    get advanceWidth() {
      return positions.reduce((sum, { xAdvance }) => sum + xAdvance, 0)
    },
  } as GlyphRun
}
