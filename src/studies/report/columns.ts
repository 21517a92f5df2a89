import { msg, type Code, type Message } from '../../model/message'
import type { ChartAxis, StudyColumn, Unit } from '../../model/study'

type LabelIn<Name> = Name extends `period.label.${infer Label}` ? Label : never
type Label = LabelIn<Code>

export function reportLabel(name: Label): Message {
  return msg(`period.label.${name}`)
}

/** It shows the rows' field of the same name as its label. */
export function reportColumn(key: Label, unit: Unit = 'number', decimals?: number): StudyColumn {
  return { key, label: reportLabel(key), unit, decimals }
}

export function reportAxis(name: Label, unit: Unit): ChartAxis {
  return { label: reportLabel(name), unit }
}
