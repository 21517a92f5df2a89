import type { ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { studyCalls, type StudySummary } from '../../api/studies'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { ActionDialog, Disclosure, FieldGrid, Notice, say, t, useForm, type FieldSpec } from '../ui'
import { parameterWords, wordsFor } from './presentation'

const { from, weeks, seed } = studyCalls.startStudy.request.shape
/** The answer depends on these parameters, so they are not hidden under More options. */
const MAIN_PARAMETERS = ['price', 'life']

/** A study's options, filled in as they were last time. */
export function StudyDialog(props: { network: NetworkDetails; study: StudySummary; onClose: () => void }): ReactNode {
  const { network, study, onClose } = props
  const { parameters = [], unfinished, finished } = study
  const hasOneWeek = study.name === 'methods'
  const isOfPast = study.needs === 'history'
  const { currency } = network.layout.settings
  const specs: Record<string, FieldSpec> = {
    weeks: {
      label: isOfPast ? t('study-screen.options.past-weeks') : t('study-screen.options.weeks'),
      unit: t('study-screen.unit.weeks'),
      placeholder: t('study-screen.options.default-weeks', { weeks: study.defaultWeeks }),
      help: isOfPast ? t('study-screen.options.past-weeks-help') : t('study-screen.options.weeks-help'),
    },
    from: { label: t('study-screen.options.from'), kind: 'date', help: t('study-screen.options.from-help') },
    ...Object.fromEntries(
      parameters.map((parameter) => [
        parameter.name,
        { ...parameterWords(parameter, currency), kind: 'number', placeholder: String(parameter.default) },
      ]),
    ),
    seed: { label: t('study-screen.options.seed'), kind: 'number', help: t('study-screen.options.seed-help') },
  }
  const { parameters: lastParameters, ...last } = (unfinished ?? finished)?.options ?? { seed: seed.parse(undefined) }
  const usual = Object.fromEntries(parameters.map((parameter) => [parameter.name, parameter.default]))
  const form = useForm(specs, { ...usual, ...last, ...lastParameters })
  const limits = parameters.map(({ name, least, most, isWhole }) => [
    name,
    (isWhole ? kinds.wholeFrom : kinds.numberFrom)(least, most).optional(),
  ])
  const schema = z.object({
    from,
    weeks,
    seed,
    parameters: z.object(Object.fromEntries(limits) as Record<string, z.ZodType<number>>),
  })

  async function start(): Promise<void | false> {
    const options = form.check(schema, { ...form.values, parameters: form.values })
    if (!options) return false
    // The season's screen has a default of its own.
    const span = study.name === 'fleet' && { weeks: options.weeks ?? study.defaultWeeks }
    await call('startStudy', { networkId: network.networkId, study: study.name, ...options, ...span })
  }

  const fields = (isMain: boolean): ReactNode =>
    parameters.filter(({ name }) => MAIN_PARAMETERS.includes(name) === isMain).map(({ name }) => form.field(name))
  return (
    <ActionDialog
      size="medium"
      title={say(study.title)}
      description={wordsFor(study).about}
      action={t('study-screen.options.run')}
      onAction={start}
      onClose={onClose}
    >
      {unfinished && unfinished.done > 0 && !unfinished.changes && (
        <Notice>{t('study-screen.options.resumes', { done: unfinished.done })}</Notice>
      )}
      <FieldGrid>
        {!hasOneWeek && form.field('weeks')}
        {fields(true)}
      </FieldGrid>
      <Disclosure summary={t('study-screen.options.more')} isOpen={hasOneWeek || last.from !== undefined}>
        <FieldGrid>
          {form.field('from')}
          {fields(false)}
          {form.field('seed')}
        </FieldGrid>
      </Disclosure>
    </ActionDialog>
  )
}
