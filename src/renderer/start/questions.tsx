/** The few things that a new network needs to know, in the planner's words. */
import { keepPreviousData } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import { z } from 'zod'
import { name, type Handle } from '../../api/call'
import type { ImportPreview } from '../../api/imports'
import { networkAnswersSchema, USUAL_ANSWERS, type NetworkAnswers } from '../../model/network-answers'
import { useAnswer } from '../api/queries'
import { countryChoices } from '../data/country-choices'
import { POSITION_FIELDS, PositionMap } from '../data/position-fields'
import { Notice, useForm, type Form } from '../ui'

const QUESTIONS = {
  name: { label: 'What is the network called?' },
  currency: { label: 'Currency' },
  country: { label: 'Whose public holidays count?' },
  ...POSITION_FIELDS,
  modules: { label: 'Spare modules at the depot', unit: 'modules' },
  parcelsPerModule: { label: 'What does a module hold?', unit: 'parcels' },
  moduleCostPerWeek: { label: 'What does it cost at a hub?', kind: 'number', help: 'Rent, lease and upkeep.' },
  costThatStopsPerWeek: {
    label: 'How much of that stops?',
    kind: 'number',
    help: 'When it goes back to the depot. Rent may stop; a lease goes on.',
    placeholder: 'All of it',
  },
  moveCost: { label: 'What does moving one cost?', kind: 'number', help: 'Loading and fitting it.' },
  moveCostPerKm: { label: 'And for the distance?', kind: 'number' },
  overflowCostPerParcelDay: {
    label: 'What if a parcel does not fit?',
    kind: 'number',
    help: 'A shop’s fee or a second delivery, and the goodwill lost.',
  },
  stayHours: { label: 'How long do parcels stay?', unit: 'hours' },
  mayDivert: {
    label: 'May couriers divert parcels?',
    help: 'To a nearby hub that has room.',
    options: [
      { value: 'yes', label: 'Yes' },
      { value: 'no', label: 'No' },
    ],
  },
  divertKm: { label: 'How far?', unit: 'km by road' },
} as const

type AnswersForm = Form<keyof typeof QUESTIONS>

export function useAnswersForm(): AnswersForm {
  return useForm(QUESTIONS, { ...USUAL_ANSWERS, name: 'My network', mayDivert: 'yes' })
}

function answersOf(values: AnswersForm['values']): unknown {
  const { name: _, lat, lon, modules, mayDivert, divertKm, ...rest } = values
  return { ...rest, depot: { name: 'Depot', lat, lon, modules }, divertKm: mayDivert === 'yes' ? divertKm : 0 }
}

export function checkAnswers(form: AnswersForm): { name: string; answers: NetworkAnswers } | null {
  const schema = z.object({ name, answers: networkAnswersSchema })
  return form.check(schema, { name: form.values.name, answers: answersOf(form.values) })
}

export function Questions(props: {
  form: AnswersForm
  hubsPreview: Handle
  hubList: NonNullable<ImportPreview['hubList']>
}): ReactNode {
  const { form, hubsPreview, hubList } = props
  const { field, texts } = form
  // The spares change none of the explanations, so these need not wait for them.
  const answers = networkAnswersSchema.safeParse(answersOf({ ...form.values, modules: 0 })).data
  const explained = useAnswer('explainAnswers', answers ? { hubsPreview, answers } : null, {
    placeholderData: keepPreviousData,
  })
  const known = useAnswer('listCountries', { hubsPreview }).data
  const fleet = { label: 'All the modules that you own', help: 'The first plan shares them out among the hubs.' }
  return (
    <div className="questions">
      <div className="stack">
        <div className="name-and-currency">
          {field('name')}
          {field('currency')}
        </div>
        {field('country', { disabled: !known, options: countryChoices(known) })}
        <div>
          <h3>Where is the depot?</h3>
          <p className="muted small">Click the map, or type its coordinates. </p>
        </div>
        <PositionMap form={form} hubs={hubList.hubs} />
        <div className="field-pair">
          {field('lat')}
          {field('lon')}
        </div>
        {field('modules', hubList.hasStock ? undefined : fleet)}
      </div>
      <div className="stack">
        <p className="muted">
          The figures below are only examples, so put in your own. Rough ones will do: you can change them all later,
          under Data.
        </p>
        <div className="question-grid">
          {field('parcelsPerModule')}
          {field('moduleCostPerWeek', { unit: `${texts.currency} a week` })}
          {field('costThatStopsPerWeek', { unit: `${texts.currency} a week` })}
          {field('moveCost', { unit: texts.currency })}
          {field('moveCostPerKm', { unit: `${texts.currency} a km` })}
          {field('overflowCostPerParcelDay', { unit: `${texts.currency} a day` })}
          {field('stayHours')}
          {field('mayDivert')}
          {texts.mayDivert === 'yes' && field('divertKm')}
        </div>
        {explained.data && (
          <Notice title="From your answers:">
            <ul>
              {explained.data.explanations.map((sentence) => (
                <li key={sentence}>{sentence}</li>
              ))}
            </ul>
          </Notice>
        )}
      </div>
    </div>
  )
}
