/** The options of a mapping that are a choice among a few, in the planner's words. */
import { COLUMN_USES, DIRECTIONS, FILE_SHAPES, LENGTH_UNITS, ROW_USES } from '../../model/import-mapping'
import { t, type Choice } from '../ui'

export const SHAPES = FILE_SHAPES.map((value) => ({ value, label: t(`mapping.shape.${value}`) }))

export const MEANINGS = DIRECTIONS.map((value) => ({
  value,
  label: t(`mapping.directions.${value}`),
}))

export const COLUMN_CHOICES = COLUMN_USES.map((use) => ({
  value: use,
  label: t('column-use.choice', { use, count: 1 }),
}))
export const ROW_CHOICES = ROW_USES.map((value) => ({ value, label: t(`column-use.rows.${value}`) }))

const choiceOf = <Value extends string>(
  label: string,
  values: readonly Value[],
  labelOf: (value: Value) => string,
): { label: string; options: Choice<string>[] } => ({
  label,
  options: values.map((value) => ({ value, label: labelOf(value) })),
})

export const CHOICES = {
  date_order: choiceOf(t('mapping.date_order.label'), ['dmy', 'mdy'], (value) => t(`mapping.date_order.${value}`)),
  decimal: choiceOf(t('mapping.decimal.label'), ['point', 'comma'], (value) => t(`mapping.decimal.${value}`)),
  percent: choiceOf(t('mapping.percent.label'), ['share', 'change'], (value) => t(`mapping.percent.${value}`)),
  axis_order: choiceOf(t('mapping.axis_order.label'), ['latlon', 'lonlat'], (value) =>
    t(`mapping.axis_order.${value}`),
  ),
  clock: choiceOf(t('option.clock'), ['as-written', 'daytime'], (value) => t(`option.clock.${value}`)),
  hour_is: choiceOf(t('option.hour_is'), ['start', 'end'], (value) => t(`option.hour_is.${value}`)),
  counts: choiceOf(t('option.counts'), ['each', 'running'], (value) => t(`option.counts.${value}`)),
  totals: choiceOf(t('option.totals'), ['spread', 'one-day'], (value) => t(`option.totals.${value}`)),
  length_unit: choiceOf(t('option.length_unit'), LENGTH_UNITS, (unit) => t('option.length_unit.in', { unit })),
  unknown_hubs: choiceOf(t('option.unknown_hubs'), ['skip'], () => t('option.unknown_hubs.skip')),
  repeats: choiceOf(t('column-use.repeats'), ['once', 'each'], (value) => t(`column-use.repeats.${value}`)),
  hidden_rows: choiceOf(t('option.hidden_rows'), ['read', 'skip'], (value) => t(`option.hidden_rows.${value}`)),
}
