/** Turns a log's steps into blocks of stays, and joins a source's logs so that they give what one long log would. */
import { bisectLeft, group, range } from 'd3-array'
import { dateOf, dayOf, MINUTES_PER_DAY, mondayOf } from '../../model/calendar'
import { exportsOf, STILL_INSIDE, type HistoryBlock } from '../../model/history-blocks'
import { fold } from '../../model/sheet-text'
import { HistoryBuilder, type HistoryColumn } from './history-builder'
import { blankPiledUpStays } from './lost-leavings'
import { NO_STAY, pairSteps } from './pair-steps'
import { hasOnlyDates, isArrival, isLogBlock, sliceSteps, STEP, StepLog, type LogBlock, type Steps } from './step-log'

/** One export. If it has no arrival, one block with no records carries its leavings. */
export function blocksOfLog(file: string, steps: Steps): LogBlock[] {
  const { stepTime } = steps
  if (stepTime.length === 0) return []
  const [stays] = staysOf(steps, [file])
  const blocks = stays.length > 0 ? stays : [emptyBlock(file, stepTime[0])]
  const starts = blocks.map(({ week }, at) => (at === 0 ? 0 : bisectLeft(stepTime, dayOf(week) * MINUTES_PER_DAY)))
  const exportId = blocks[0].exportId + digestOfLeavings(steps)
  return blocks.map((block, at) => ({
    ...block,
    exportId,
    ...sliceSteps(steps, starts[at], starts[at + 1] ?? stepTime.length),
  }))
}

function emptyBlock(source: string, minute: number): HistoryBlock {
  const week = dateOf(mondayOf(Math.floor(minute / MINUTES_PER_DAY)))
  const columns = { time: new Int32Array(), left: new Int32Array(), hubStarts: new Uint32Array(1) }
  return { week, source, exportId: '', shape: 'stays', stepMinutes: 1, hubs: [], sizes: [''], ...columns }
}

/** Two logs with the same stays are still two exports if one has further leavings. */
function digestOfLeavings({ stepTime, stepKind, stepKey }: Steps): string {
  let sum = 0
  for (let at = 0; at < stepTime.length; at++) {
    if (!isArrival(stepKind[at])) sum = (sum + Math.imul(stepTime[at] ^ stepKey[at], 0x5bd1e995)) >>> 0
  }
  return sum.toString(16).padStart(8, '0')
}

/** The stays of each part of a log, given the names of their files. */
function staysOf(steps: Steps, files: readonly string[]): HistoryBlock[][] {
  const { stepTime, stepKind, stepHub, stepSize, stepM3, stepPart, stepHubs, stepSizes } = steps
  const columns: HistoryColumn[] = ['left']
  if (stepKind.includes(STEP.pickup)) columns.push('isPickup')
  if (stepSizes.length > 1) columns.push('size')
  if (stepM3.some((m3) => m3 >= 0)) columns.push('volumeM3')
  const builders = files.map((file) => new HistoryBuilder(file, 'stays', columns))
  // With only a date to go by, a parcel is held through the day that it left.
  const lastDayMinutes = hasOnlyDates(steps) ? MINUTES_PER_DAY : 0
  const leavings = pairSteps(steps)
  // Of a single export, the import has asked the planner.
  if (files.length > 1) blankPiledUpStays(steps, leavings)
  leavings.forEach((left, at) => {
    if (left === NO_STAY) return
    builders[stepPart[at]].add(stepHubs[stepHub[at]], {
      time: stepTime[at],
      left: left === STILL_INSIDE ? undefined : left + lastDayMinutes,
      isPickup: stepKind[at] === STEP.pickup,
      size: stepSizes[stepSize[at]],
      volumeM3: stepM3[at],
    })
  })
  return builders.map((builder) => builder.finish())
}

/** By the first block of a source's logs: the blocks that were last joined, and what they gave. */
const remembered = new WeakMap<HistoryBlock, { logs: readonly LogBlock[]; joined: HistoryBlock[] }>()

/** The same exports, in which a parcel that left in another export than it came in has its leaving time. */
export function joinLogs(blocks: readonly HistoryBlock[]): readonly HistoryBlock[] {
  if (!blocks.some(isLogBlock)) return blocks
  const bySource = group(blocks.filter(isLogBlock), ({ carrier = '' }) => fold(carrier))
  const joined = [...bySource.values()].flatMap((logs) => {
    const last = remembered.get(logs[0])
    if (last?.logs.length === logs.length && last.logs.every((block, at) => block === logs[at])) return last.joined
    const made = joinSource(logs)
    remembered.set(logs[0], { logs, joined: made })
    return made
  })
  return [...blocks.filter((block) => !isLogBlock(block)), ...joined]
}

function joinSource(logs: readonly LogBlock[]): HistoryBlock[] {
  const exports = exportsOf(logs) as LogBlock[][]
  if (exports.length === 1) return exports[0].filter(({ time }) => time.length > 0)
  const log = new StepLog()
  exports.forEach((blocks, part) => {
    for (const { stepTime, stepKind, stepHub, stepKey, stepSize, stepM3, stepHubs, stepSizes } of blocks) {
      for (const at of range(stepTime.length)) {
        const [hub, size] = [stepHubs[stepHub[at]], stepSizes[stepSize[at]]]
        log.add({ time: stepTime[at], kind: stepKind[at], hub, key: stepKey[at], size, volumeM3: stepM3[at], part })
      }
    }
  })
  const files = exports.map(([{ source }]) => source)
  return staysOf(log.finish(), files).flatMap((blocks, part) => {
    const [{ exportId, carrier, coversFrom, coversTo }] = exports[part]
    return blocks.map((block) => ({ ...block, exportId, carrier, coversFrom, coversTo }))
  })
}
