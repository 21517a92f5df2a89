/**
 * In a log without parcel numbers, each leaving that goes unrecorded lengthens every later stay, as first in is first
 * out. No one export need show that: weekly files may each be short of a few.
 */
import { group, range, sum } from 'd3-array'
import { MINUTES_PER_DAY } from '../../model/calendar'
import { STILL_INSIDE } from '../../model/history-blocks'
import { NO_STAY } from './pair-steps'
import type { Steps } from './step-log'

const WEEK = 7 * MINUTES_PER_DAY
/** Stays pile up if they are longer in each part of the log, of whole weeks, and end this much longer than they began. */
const PILING = { minWeeks: 3, parts: 4, minStays: 30, times: 1.3, minutes: 6 * 60 }

/** Where stays pile up, blanks the `left` of all but a hub's first week, so that the rest leave as those did. */
export function blankPiledUpStays({ stepTime, stepKey, stepHub }: Steps, left: Int32Array): void {
  const stays: number[] = []
  left.forEach((minute, at) => stepKey[at] === 0 && minute !== NO_STAY && minute !== STILL_INSIDE && stays.push(at))
  const pilesUp = (some: readonly number[]): boolean => {
    const weekOf = (at: number): number => Math.floor((stepTime[at] - stepTime[some[0]]) / WEEK)
    const weeks = weekOf(some[some.length - 1]) + 1
    if (weeks < PILING.minWeeks) return false
    const count = Math.min(PILING.parts, weeks)
    const parts = group(some, (at) => Math.floor((count * weekOf(at)) / weeks))
    const means = range(count).map((part) => {
      const own = parts.get(part) ?? []
      return own.length < PILING.minStays ? NaN : sum(own, (at) => left[at] - stepTime[at]) / own.length
    })
    const isRising = means.every((minutes, part) => part === 0 || minutes > means[part - 1])
    return isRising && means[count - 1] > PILING.times * means[0] + PILING.minutes
  }
  if (stays.length === 0) return
  const isEverywhere = pilesUp(stays)
  for (const own of group(stays, (at) => stepHub[at]).values()) {
    if (!isEverywhere && !pilesUp(own)) continue
    for (const at of own) if (stepTime[at] - stepTime[own[0]] >= WEEK) left[at] = STILL_INSIDE
  }
}
