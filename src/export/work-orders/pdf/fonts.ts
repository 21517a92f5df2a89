/** Chooses a font for each character. A font is read when it is first needed, and embedded only if it is used. */
import { join } from 'node:path'
import type { Font } from 'fontkit'
import { FONT_FILES, FONT_FOLDER, type FontName } from './font-files'
import { openFont } from './open-font'

/** Text in one font. */
export interface TextRun {
  readonly font: FontName
  readonly text: string
}

/** Stands for characters that cannot be printed. */
export const UNPRINTABLE = '[?]'

/** Scripts that run left to right and need no reordering. The fonts have some others, which we cannot set reliably. */
const SUPPORTED =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}\p{sc=Common}\p{sc=Inherited}]+$/u
const PLAIN = /^[ -~·]*$/
/** A character with the accents that belong to it. */
const CLUSTER = /\P{M}\p{M}*|\p{M}+/gu
const UNPRINTABLE_WORDS = /\0(?: *\0)*/g

type Language = 'chinese' | 'japanese' | 'korean'

function languageOf(text: string): Language | undefined {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]/u.test(text)) return 'japanese'
  return /\p{sc=Hangul}/u.test(text) ? 'korean' : undefined
}

/** Composes accents, drops what is invisible, and turns line breaks and other controls into single spaces. */
function tidy(text: string): string {
  return text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFC')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
}

export class Fonts {
  readonly #folder: string
  readonly #language: Language
  readonly #opened = new Map<FontName, Font>()

  /** The same Han character is drawn differently in China, Japan and Korea. The choice is made from `sample`. */
  constructor(buildFolder: string, sample: string) {
    this.#folder = join(buildFolder, FONT_FOLDER)
    this.#language = languageOf(sample) ?? 'chinese'
  }

  open(name: FontName): Font {
    let font = this.#opened.get(name)
    if (!font) this.#opened.set(name, (font = openFont(join(this.#folder, FONT_FILES[name].file))))
    return font
  }

  canPrint(text: string): boolean {
    return this.printable(text) === tidy(text)
  }

  /** The text as it will be printed, with one mark for each stretch that cannot be. */
  printable(text: string): string {
    const tidied = tidy(text)
    if (PLAIN.test(tidied)) return tidied
    const choices = this.#choicesFor(tidied, false)
    return tidied
      .replace(CLUSTER, (cluster) => (this.#fontFor(cluster, choices) ? cluster : '\0'))
      .replace(UNPRINTABLE_WORDS, UNPRINTABLE)
  }

  /** Splits text that is already printable where its font changes. */
  runsOf(text: string, isBold: boolean): TextRun[] {
    if (PLAIN.test(text)) return [{ font: isBold ? 'bold' : 'regular', text }]
    const choices = this.#choicesFor(text, isBold)
    const runs: { font: FontName; text: string }[] = []
    for (const cluster of text.match(CLUSTER)!) {
      const font = this.#fontFor(cluster, choices) ?? 'regular'
      const last = runs.at(-1)
      if (last?.font === font) last.text += cluster
      else runs.push({ font, text: cluster })
    }
    return runs
  }

  /** Best first. One font sets all of a name's Han characters if it can, so that they match. */
  #choicesFor(text: string, isBold: boolean): FontName[] {
    const languages = [...new Set([languageOf(text) ?? this.#language, 'chinese', 'japanese', 'korean'] as const)]
    const han = text.match(/\p{sc=Han}/gu)?.join('')
    const best = han ? languages.find((name) => this.#covers(name, han)) : undefined
    return [isBold ? 'bold' : 'regular', ...(best ? [best] : []), ...languages]
  }

  #fontFor(cluster: string, choices: readonly FontName[]): FontName | undefined {
    return SUPPORTED.test(cluster) ? choices.find((name) => this.#covers(name, cluster)) : undefined
  }

  #covers(name: FontName, text: string): boolean {
    const font = this.open(name)
    return [...text].every((character) => font.hasGlyphForCodePoint(character.codePointAt(0)!))
  }
}
