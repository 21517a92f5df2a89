/** A study's question and its answer, as plain JSON. The workbook, the report and the screen are all drawn from these. */
import type { Message } from './message'
import type { Week } from './calendar'
import type { Season } from './season'

/** `demand` is scenarios or a history. `fresh-scenarios` need something to draw them from, which in a case is a history. */
export type StudyNeeds = 'demand' | 'fresh-scenarios' | 'history'

/** A number that one study takes, beside the options that all do. */
export interface StudyParameter {
  /** Lower case, with hyphens: `time-limit` is `--time-limit` on the command line. */
  readonly name: string
  readonly label: Message
  readonly unit: Unit
  readonly least: number
  readonly most: number
  readonly isWhole?: boolean
  readonly default: number
}

export interface StudyDescription {
  readonly name: string
  readonly title: Message
  /** In a planner's words. */
  readonly question: Message
  readonly needs: StudyNeeds
  /** How many weeks it reports by default. */
  readonly defaultWeeks: number
  readonly parameters?: readonly StudyParameter[]
}

export interface StudyOptions {
  /** The first week to report. */
  readonly from?: Week
  readonly weeks?: number
  readonly seed: number
  /** By default, a plan's. */
  readonly gap?: number
  readonly threads?: number
  /** By name. Those left out take their defaults. */
  readonly parameters?: Readonly<Record<string, number>>
}

export interface StudyProgress {
  /** Finished steps, out of as many as are expected so far. */
  readonly done: number
  readonly total: number
  /** The current step, and how far it has come. */
  readonly step: Message
  readonly detail?: Message
}

/** A `share` is a fraction, shown in per cent. A `date` is an ISO date. A `number` has no unit but its label. */
export type Unit = 'text' | 'date' | 'number' | 'money' | 'share' | 'modules' | 'km' | 'weeks' | 'seconds'

export interface Quantity {
  /** Without the unit, which `headingOf` adds. */
  readonly label: Message
  readonly unit: Unit
  /** By default 1 for shares, km and seconds, and otherwise 0. */
  readonly decimals?: number
}

/** Null where there is no figure. A string is a date, a key or a name from the network; our own words are a message. */
export type StudyValue = Message | string | number | boolean | null
export type StudyRow = Readonly<Record<string, StudyValue>>

export interface StudyColumn extends Quantity {
  readonly key: string
}

export interface StudyTable {
  readonly title: Message
  /** How to read it, in a sentence or two. */
  readonly note?: Message
  readonly columns: readonly StudyColumn[]
  readonly rows: readonly StudyRow[]
}

export interface ChartPoint {
  /** An ISO date where the axis's unit is `date`, and a category where it is `text`. */
  readonly x: number | string | Message
  readonly y: number
  /** An interval around `y`. */
  readonly low?: number
  readonly high?: number
}

export interface ChartSeries {
  readonly name: Message
  readonly points: readonly ChartPoint[]
  /** Makes this a dashed line in the colour of the series so named, such as a bound beside its cost. */
  readonly companionOf?: Message
}

export interface ChartAxis extends Quantity {
  readonly isLogarithmic?: boolean
}

export interface StudyChart {
  /** `steps` is a line that holds each value until the next. `bars` are side by side, with each `x` as a category. */
  readonly kind: 'lines' | 'steps' | 'bars'
  readonly title: Message
  readonly x: ChartAxis
  readonly y: ChartAxis
  readonly series: readonly ChartSeries[]
}

/** What a study's own code returns. */
export interface Findings {
  /** The weeks reported. */
  readonly from: Week
  readonly weeks: number
  /** The answer in a few sentences, the main one first. */
  readonly headlines: readonly Message[]
  /** For programs: unrounded, with shares as fractions. */
  readonly rows: readonly StudyRow[]
  /** A replay's lower bound. It is kept apart so that every one of its `rows` is a policy that could be followed. */
  readonly foresight?: StudyRow
  /** The fleet study's weeks with today's fleet, unless that cannot meet the hubs' minimums, and with any larger one advised. */
  readonly season?: Season
  readonly advised_season?: Season
  /** Whether these are early findings, and the study has more to come. */
  readonly is_partial?: boolean
  /** The first is the one for a manager, and goes on the workbook's first sheet. */
  readonly tables: readonly StudyTable[]
  readonly charts: readonly StudyChart[]
  /** How the figures were reached, and what the words mean. */
  readonly notes: readonly Message[]
  readonly warnings?: readonly Message[]
}

/** `results.json` holds this, with its messages put into words. */
export interface StudyResult extends Findings {
  readonly format: 1
  readonly study: string
  readonly title: Message
  readonly question: Message
  /** The network's own name, or what a generated city is called. */
  readonly network: string | Message
  readonly currency: string
  readonly seed: number
  readonly warnings: readonly Message[]
}
