/** What each word of a log does to a parcel. Some depend on which other words the log has. */
import type { Direction, Mapping } from '../../model/import-mapping'
import { msg } from '../../model/message'
import { quoted } from '../../model/sheet-text'
import { givenDirections } from '../mapping/directions'
import { stepOf, type StepKind } from '../mapping/step-words'
import type { Finding } from '../problem-log'

export type StepMeaning = Direction | 'expired'

const PLAIN: Partial<Record<StepKind, StepMeaning>> = {
  full: 'refused',
  notice: 'skip',
  underway: 'skip',
  sent: 'pickup',
  stored: 'delivery',
  left: 'left',
  returned: 'left',
}

/** `words` are all that the log is known to have. A meaning is undefined where the planner must say. */
export function stepMeanings(
  words: readonly string[],
  hasNumbers: boolean,
  mapping: Mapping,
): (word: string) => StepMeaning | undefined {
  const given = givenDirections(mapping)
  const kinds = new Set(words.map((word) => (given(word) ? undefined : stepOf(word))))
  const isGiven = (direction: Direction): boolean => words.some((word) => given(word) === direction)
  const hasStored = kinds.has('stored') || isGiven('delivery')
  const hasLeft = kinds.has('left') || isGiven('left')
  const byKind: typeof PLAIN = {
    ...PLAIN,
    // Where it follows another word for coming, and none says that the parcel went, it is the recipient's.
    delivered: hasLeft ? (hasStored ? undefined : 'delivery') : hasStored || kinds.has('ready') ? 'left' : 'delivery',
    // With numbers, a second word for coming does no harm.
    ready: hasNumbers || !(hasStored || (hasLeft && kinds.has('delivered'))) ? 'delivery' : 'skip',
    // Without them, a parcel that expires and is then sent back would leave twice.
    expired: hasNumbers ? 'expired' : kinds.has('returned') ? undefined : 'left',
    cancelled: hasNumbers ? 'expired' : 'skip',
  }
  return (word) => {
    const kind = stepOf(word)
    return given(word) ?? (kind && byKind[kind])
  }
}

export function askAboutStep(word: string): Finding {
  const choices = (['delivery', 'pickup', 'left', 'refused', 'skip'] as const).map((direction) => ({
    label: msg(`mapping.directions.${direction}`),
    answer: { directions: { [word]: direction } },
  }))
  const text = msg('history-file.unknown-step', { word: quoted(word) })
  return { text, option: 'directions', example: msg('history-file.example-step', { word: quoted(word) }), choices }
}
