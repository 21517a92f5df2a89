/**
 * Guesses a legacy code page. A list has few accented words among its numbers, too few for statistics alone, so each
 * code page is first judged by whether its reading could be some language's spelling; chardet settles close calls.
 */
import { analyse } from 'chardet'
import iconv from 'iconv-lite'
import type { Encoding } from './encoding'

const WESTERN = [
  'éèêàâçîïôûùëœ',
  'äöüßé',
  'áéíóúñüºª',
  'ãõáéíóúâêôàçºª',
  'àèéìòù',
  'åäöé',
  'æøåé',
  'õäöüšž',
  'àèéíïòóúç',
]
const CENTRAL = ['ąćęłńóśźż', 'áčďéěíňóřšťúůýž', 'áäčďéíľňóôšťúýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž']
const CYRILLIC = ['абвгдеёжзийклмнопрстуфхцчшыьэюяіїє']

/** Each code page's alphabets, the commonest code pages first. */
const ALPHABETS: Record<string, readonly string[]> = {
  'windows-1252': WESTERN,
  'windows-1250': CENTRAL,
  'windows-1251': CYRILLIC,
  'windows-1254': ['çğıİöşüâ'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
  'windows-1253': ['αβγδεζηθικλμνξοπρσςτυφχωάέήίόύώ'],
  'iso-8859-2': CENTRAL,
  macintosh: WESTERN,
  cp850: WESTERN,
  'koi8-r': CYRILLIC,
  cp866: CYRILLIC,
  'windows-1255': ['אבגדהוזחטיכךלמםנןסעפףצץקרשת'],
  'windows-1256': ['ابتثجحخدذرزسشصضطظعغفقكلمنهويىةأإآءئؤ'],
}

/** The two-byte codes of each East Asian code page's everyday characters, and chardet's name for it. */
const EVERYDAY: Record<string, { readonly ranges: readonly [number, number][]; readonly alias: string }> = {
  cp949: { ranges: [[0xb0a1, 0xc8fe]], alias: 'euc-kr' },
  gb18030: { ranges: [[0xb0a1, 0xd7f9]], alias: 'gb18030' },
  shift_jis: {
    ranges: [
      [0x8140, 0x8396],
      [0x889f, 0x9872],
    ],
    alias: 'shift_jis',
  },
  big5: { ranges: [[0xa440, 0xc67e]], alias: 'big5' },
  'euc-jp': {
    ranges: [
      [0xa4a1, 0xa5f6],
      [0xb0a1, 0xcfd3],
    ],
    alias: 'euc-jp',
  },
}

const SYMBOLS = '\u00a0€£°²³µ–—‘’“”„«»№…·（）、。・\u3000'
/** What chardet's full confidence is worth, beside a share of letters that fit. */
const STATISTICS_WEIGHT = 0.15
const RANK_WEIGHT = 0.004

export function guessCodePage(sample: Buffer): Encoding {
  const asUtf8 = sample.toString('utf8')
  const broken = asUtf8.split('\ufffd').length - 1
  const isMostlyUtf8 = asUtf8.replace(/\p{ASCII}/gu, '').length > 5 * broken
  const name = isMostlyUtf8 ? 'utf-8' : likeliest(sample)
  const words = iconv.decode(sample, name).split(/\s+/)
  return { name, guessedWord: words.find((word) => (isMostlyUtf8 ? /\ufffd/ : /\P{ASCII}/u).test(word)) ?? '' }
}

function likeliest(sample: Buffer): string {
  const confidence = new Map(analyse(sample).map((match) => [match.name.toLowerCase(), match.confidence / 100]))
  const scores = [...Object.keys(EVERYDAY), ...Object.keys(ALPHABETS)].map((name, rank) => {
    const words = iconv.decode(sample, name).split(/[^A-Za-z\P{ASCII}]+/u)
    const fit =
      name in EVERYDAY
        ? shareThatFits(words, (word, at) => isEveryday(word, at, name))
        : Math.max(...ALPHABETS[name].map((letters) => shareThatFits(words, (word, at) => isSpelt(word, at, letters))))
    // Its statistics of single bytes mostly reflect the English around the accented words.
    const statistics =
      name in EVERYDAY || !isLatin(ALPHABETS[name][0]) ? confidence.get(EVERYDAY[name]?.alias ?? name) : 0
    return { name, score: fit + STATISTICS_WEIGHT * (statistics ?? 0) - RANK_WEIGHT * rank }
  })
  return scores.reduce((best, next) => (next.score > best.score ? next : best)).name
}

function shareThatFits(words: readonly string[], fits: (word: string, at: number) => boolean): number {
  let [fitting, all] = [0, 0]
  for (const word of words) {
    for (let at = 0; at < word.length; at++) {
      if (word.charCodeAt(at) < 128) continue
      all++
      if (SYMBOLS.includes(word[at])) fitting += 0.8
      else if (fits(word, at)) fitting++
      // A lone accent from another language, as in a foreign name.
      else if (isLatin(word[at]) && /[a-z]/.test(word[at + 1] ?? word[at - 1] ?? '') && !isOddCapital(word, at))
        fitting += 0.6
    }
  }
  return fitting / Math.max(1, all)
}

const isLatin = (text: string): boolean => /^\p{Script=Latin}+$/u.test(text)
const touchesAscii = (word: string, at: number): boolean => /[a-z]/i.test((word[at - 1] ?? '') + (word[at + 1] ?? ''))
const isOddCapital = (word: string, at: number): boolean =>
  /\p{Ll}\p{Lu}/u.test(word.slice(Math.max(0, at - 1), at + 2))

/** Accents stand among plain letters, other scripts stand apart from them, and capitals do not follow small letters. */
function isSpelt(word: string, at: number, letters: string): boolean {
  if (!(letters.includes(word[at]) || letters.includes(word[at].toLowerCase())) || isOddCapital(word, at)) return false
  return isLatin(letters) ? word.length === 1 || /[a-z]/i.test(word) : word.length > 1 && !touchesAscii(word, at)
}

function isEveryday(word: string, at: number, name: string): boolean {
  const bytes = iconv.encode(word[at], name)
  if (bytes.length !== 2 || /[a-z]/.test((word[at - 1] ?? '') + (word[at + 1] ?? ''))) return false
  const code = bytes.readUInt16BE()
  if (name !== 'shift_jis' && name !== 'big5' && bytes[1] < 0xa1) return false
  return EVERYDAY[name].ranges.some(([first, last]) => first <= code && code <= last)
}
