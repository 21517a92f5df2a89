/** Finds when each parcel of a log left: by its number, or, with none, first in and first out at each hub. */
import { MINUTES_PER_DAY } from '../../model/calendar'
import { STILL_INSIDE } from '../../model/history-blocks'
import { isArrival, STEP, type Steps } from './step-log'

/** In place of a leaving time, for a step that starts no stay. */
export const NO_STAY = -1

/** A parcel that is put in again within this time, without having left, is the same stay. Later, its number was reused. */
const REPEAT_MINUTES = 7 * MINUTES_PER_DAY
/** After a break this long between two exports, one is missing, and with it the leavings of the parcels then inside. */
const MISSED_MINUTES = 5 * MINUTES_PER_DAY
/** A parcel that has not left by then is no longer looked for, which bounds the memory. */
const FORGET_MINUTES = 180 * MINUTES_PER_DAY

/** For each step that starts a stay, the minute of its leaving or `STILL_INSIDE`. */
export function pairSteps(steps: Steps): Int32Array {
  return new Pairing(steps).run()
}

/** Stays without a number, the oldest at `head`. Those that ended out of turn are still listed. */
interface Queue {
  readonly stays: number[]
  head: number
}

/** A stay is known by the index of its arriving step. */
class Pairing {
  private readonly left: Int32Array
  /** By key + hub, as some systems number each hub's parcels apart. */
  private readonly atHub = new Map<number, number>()
  /** By key: the parcel's last stay, wherever that is. */
  private readonly latest = new Map<number, number>()
  /** By hub, and by hub and size. */
  private readonly queues = new Map<number, Queue>()
  /** For a step that an overlapping export has too, the first of them. Otherwise -1. */
  private readonly twins: Int32Array

  constructor(private readonly steps: Steps) {
    this.left = new Int32Array(steps.stepTime.length).fill(NO_STAY)
    this.twins = new Int32Array(steps.stepTime.length).fill(-1)
  }

  run(): Int32Array {
    const { stepTime, stepPart } = this.steps
    let sweptAt = stepTime[0]
    for (let from = 0, to = 0; from < stepTime.length; from = to) {
      const time = stepTime[from]
      let isMixed = false
      for (; to < stepTime.length && stepTime[to] === time; to++) isMixed ||= stepPart[to] !== stepPart[from]
      if (isMixed) this.findTwins(from, to)
      if (time - stepTime[from - 1] >= MISSED_MINUTES && stepPart[from] !== stepPart[from - 1]) this.queues.clear()
      if (time - sweptAt >= FORGET_MINUTES) this.forgetBefore((sweptAt = time) - FORGET_MINUTES)
      this.takeMinute(from, to)
    }
    this.twins.forEach((twin, at) => twin >= 0 && (this.left[at] = this.left[twin]))
    return this.left
  }

  /** Rows of one minute may stand in any order. A parcel that is inside leaves first; any other arrives first. */
  private takeMinute(from: number, to: number): void {
    const { stepKind, stepKey, stepHub } = this.steps
    const later: number[] = []
    for (let at = from; at < to; at++) {
      if (this.twins[at] >= 0 || isArrival(stepKind[at])) continue
      if (stepKey[at] > 0 && this.atHub.has(stepKey[at] + stepHub[at])) this.leave(at)
      else later.push(at)
    }
    for (let at = from; at < to; at++) {
      if (this.twins[at] >= 0 || !isArrival(stepKind[at])) continue
      if (stepKey[at] > 0) this.arrive(at)
      else this.enqueue(at)
    }
    for (const at of later) {
      if (stepKey[at] > 0) this.leave(at)
      else this.dequeue(at)
    }
  }

  private arrive(at: number): void {
    const { left, steps } = this
    const [key, hub, time] = [steps.stepKey[at], steps.stepHub[at], steps.stepTime[at]]
    const here = this.atHub.get(key + hub)
    if (here !== undefined && left[here] === STILL_INSIDE && time - steps.stepTime[here] < REPEAT_MINUTES) return
    // It has been moved, unless its first hub goes on to say when it left.
    const last = this.latest.get(key)
    if (last !== undefined && last !== here && left[last] === STILL_INSIDE) left[last] = time
    left[at] = STILL_INSIDE
    this.atHub.set(key + hub, at)
    this.latest.set(key, at)
  }

  private leave(at: number): void {
    const { left, steps } = this
    const [key, hub, time] = [steps.stepKey[at], steps.stepHub[at], steps.stepTime[at]]
    const stay = this.atHub.get(key + hub) ?? this.latest.get(key)
    if (stay === undefined) return
    if (steps.stepKind[at] === STEP.expired) left[stay] = Math.min(left[stay], time)
    else {
      left[stay] = time
      this.atHub.delete(key + hub)
      if (this.latest.get(key) === stay) this.latest.delete(key)
    }
  }

  private enqueue(at: number): void {
    const [hub, size] = [this.steps.stepHub[at], this.steps.stepSize[at]]
    this.left[at] = STILL_INSIDE
    this.queueOf(hub, 0).stays.push(at)
    if (size > 0) this.queueOf(hub, size).stays.push(at)
  }

  /** A leaving from an empty hub is that of a parcel that came before the log began. */
  private dequeue(at: number): void {
    const queue = this.queueOf(this.steps.stepHub[at], this.steps.stepSize[at])
    while (queue.head < queue.stays.length) {
      const stay = queue.stays[queue.head++]
      if (this.left[stay] !== STILL_INSIDE) continue
      this.left[stay] = this.steps.stepTime[at]
      return
    }
  }

  private queueOf(hub: number, size: number): Queue {
    const name = size * this.steps.stepHubs.length + hub
    let queue = this.queues.get(name)
    if (!queue) this.queues.set(name, (queue = { stays: [], head: 0 }))
    return queue
  }

  /** The nth of the like steps in one export is the nth in another. */
  private findTwins(from: number, to: number): void {
    const { stepHub, stepKind, stepKey, stepSize, stepM3, stepPart } = this.steps
    const [counts, firsts] = [new Map<string, number>(), new Map<string, number>()]
    for (let at = from; at < to; at++) {
      const traits = `${stepHub[at]} ${stepKind[at]} ${stepKey[at] || `${stepSize[at]} ${stepM3[at]}`}`
      const nth = (counts.get(`${stepPart[at]} ${traits}`) ?? 0) + 1
      counts.set(`${stepPart[at]} ${traits}`, nth)
      const first = firsts.get(`${nth} ${traits}`)
      if (first === undefined) firsts.set(`${nth} ${traits}`, at)
      else this.twins[at] = first
    }
  }

  private forgetBefore(time: number): void {
    for (const stays of [this.atHub, this.latest]) {
      for (const [key, stay] of stays) if (this.steps.stepTime[stay] < time) stays.delete(key)
    }
  }
}
