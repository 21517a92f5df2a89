/** The parts that studies build their tables, charts and lists of sentences from. */
import { msg, type Code, type Message } from '../model/message'
import type { ChartAxis, ChartPoint, ChartSeries, StudyColumn, Unit } from '../model/study'

type LabelIn<Name> = Name extends `study.label.${infer Label}` ? Label : never
type Label = LabelIn<Code>

export function label(name: Label): Message {
  return msg(`study.label.${name}`)
}

export function axis(name: Label, unit: Unit, more?: Partial<ChartAxis>): ChartAxis {
  return { label: label(name), unit, ...more }
}

/** It shows the rows' field of the same name as its label, unless `more` gives another `key`. */
export function column(name: Label, unit: Unit, more?: Partial<StudyColumn>): StudyColumn {
  return { key: name, label: label(name), unit, ...more }
}

export const TOTAL_COST = column('total_cost', 'money')
export const HOLDING = column('holding_cost', 'money')
export const MOVES = column('moves', 'money', { key: 'relocation_cost' })
export const OVERFLOW = column('overflow', 'share', { key: 'overflow_risk' })
export const OVERFLOW_RISK = column('overflow_risk', 'share', { decimals: 2 })
export const GAP = column('gap', 'share', { decimals: 2 })
export const WEEK_AXIS = axis('week', 'date')
export const MODULES_AXIS = axis('modules', 'modules')

/** The ends of an interval, from the rows' fields `low` and `high` with this prefix. */
export function intervalColumns(prefix: string, unit: Unit, more?: Partial<StudyColumn>): StudyColumn[] {
  return [column('from', unit, { key: `${prefix}low`, ...more }), column('to', unit, { key: `${prefix}high`, ...more })]
}

/** One field of the rows against another. */
export function seriesOf<X extends string, Y extends string>(
  name: Message,
  rows: readonly (Record<NoInfer<X>, ChartPoint['x']> & Record<NoInfer<Y>, number>)[],
  x: X,
  y: Y,
): ChartSeries {
  return { name, points: rows.map((row) => ({ x: row[x], y: row[y] })) }
}

/** Leaves out the items whose condition failed, so that `isLate && msg(…)` can be one of them. */
export function applicable<Item>(items: readonly (Item | false | undefined)[]): Item[] {
  return items.filter((item): item is Item => item !== false && item !== undefined)
}
