import type { ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { studyCalls, type StudySummary } from '../../api/studies'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { ActionDialog, counted, Disclosure, FieldGrid, Notice, useForm, type FieldSpec } from '../ui'
import { parameterWords, wordsFor } from './study-words'

const { from, weeks, seed } = studyCalls.startStudy.request.shape

/** A study's options, filled in as they were last time. */
export function StudyDialog(props: { network: NetworkDetails; study: StudySummary; onClose: () => void }): ReactNode {
  const { network, study, onClose } = props
  const { parameters = [], unfinished, finished } = study
  const { about, hasOneWeek } = wordsFor(study)
  const isOfPast = study.needs === 'history'
  const own = parameters.map((parameter) => ({
    ...parameter,
    words: parameterWords(parameter, network.layout.settings.currency),
  }))
  const specs: Record<string, FieldSpec> = {
    weeks: {
      label: isOfPast ? 'Past weeks to go through' : 'Weeks to cover',
      unit: 'weeks',
      placeholder: study.defaultWeeks > 1 ? `Up to ${study.defaultWeeks}` : '1',
      help: isOfPast ? 'The latest in your history. Fewer are quicker.' : 'Fewer are quicker.',
    },
    from: { label: 'First week', kind: 'date', help: 'A Monday. Leave it blank to let the study choose.' },
    ...Object.fromEntries(
      own.map(({ name, words: { label, unit, help }, default: usual }) => [
        name,
        { label, unit, help, kind: 'number', placeholder: String(usual) },
      ]),
    ),
    seed: { label: 'Seed', kind: 'number', help: 'Another seed draws other scenarios.' },
  }
  const { parameters: lastParameters, ...last } = (unfinished ?? finished)?.options ?? { seed: seed.parse(undefined) }
  const usual = Object.fromEntries(own.map((parameter) => [parameter.name, parameter.default]))
  const form = useForm(specs, { ...usual, ...last, ...lastParameters })
  const limits = own.map(({ name, least, most, isWhole }) => [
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
    await call('startStudy', { networkId: network.networkId, study: study.name, ...options })
  }

  const fields = (isMain: boolean): ReactNode =>
    own.filter(({ words }) => Boolean(words.isMain) === isMain).map(({ name }) => form.field(name))
  return (
    <ActionDialog
      size="medium"
      title={study.title}
      description={about}
      action="Run the study"
      onAction={start}
      onClose={onClose}
    >
      {unfinished && unfinished.done > 0 && !unfinished.changes && (
        <Notice>
          With the same options it resumes, after {counted(unfinished.done, 'finished step')}. With others it starts
          over.
        </Notice>
      )}
      <FieldGrid>
        {!hasOneWeek && form.field('weeks')}
        {fields(true)}
      </FieldGrid>
      <Disclosure summary="More options" isOpen={hasOneWeek || last.from !== undefined}>
        <FieldGrid>
          {form.field('from')}
          {fields(false)}
          {form.field('seed')}
        </FieldGrid>
      </Disclosure>
    </ActionDialog>
  )
}
