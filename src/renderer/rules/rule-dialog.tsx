import { keepPreviousData } from '@tanstack/react-query'
import { Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks, localToday, weekOf } from '../../model/calendar'
import { NO_END, ruleKey, type Rule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { siteChoices } from '../data/site-choices'
import { useSignature } from '../shell/signature'
import { ActionDialog, Button, Notice, Segmented, SelectField, toast, toastError, useForm } from '../ui'
import { ConflictList } from './conflict-list'
import { effectOf, HUB_EFFECTS, RULE_FIELDS, schemaFor, valuesOf, weekChoices } from './rule-form'
import type { Effect, HubEffect, RuleDraft } from './rule-form'
import './rules.css'

/** A rule to change, or the start of a new one. */
export type RuleSubject = Rule | RuleDraft

const MODULES_LABELS: Record<Effect, string | undefined> = {
  pin: 'Exactly',
  minimum: 'At least',
  maximum: 'At most',
  range: 'At least',
  empty: undefined,
  cap: 'Move at most',
  'no-removals': undefined,
}

const TITLES = { hub: 'Rule for a hub', cap: 'Cap the modules moved', 'no-removals': 'Hold back removals' }

export async function deleteRule(networkId: number, rule: Rule): Promise<void> {
  await call('deleteRule', { networkId, rule })
  toast('The rule was deleted.', { action: { label: 'Undo', run: () => call('saveRule', { networkId, rule }) } })
}

export function RuleDialog(props: { network: NetworkDetails; subject: RuleSubject; onClose: () => void }): ReactNode {
  const { network, subject, onClose } = props
  const { networkId, layout } = network
  const nextWeek = network.nextWeek ?? addWeeks(weekOf(localToday()), 1)
  const old = 'kind' in subject ? subject : undefined
  const { hubId, modules, week = nextWeek } = 'kind' in subject ? ({} as Partial<RuleDraft>) : subject
  const [effect, setEffect] = useState('kind' in subject ? effectOf(subject) : subject.effect)
  const kind = effect === 'cap' || effect === 'no-removals' ? effect : 'hub'
  const initial = old ? valuesOf(old) : { hub_id: hubId, modules, first: week, last: week }
  const { field, texts, values, set, check } = useForm(RULE_FIELDS, initial)
  const signature = useSignature({ note: old?.note, example: kind === 'hub' ? 'Street dug up' : 'Crew is short' })
  const hubs = useMemo(() => [{ value: '', label: 'Choose a hub' }, ...siteChoices(layout.hubs)], [layout])

  const schema = schemaFor(effect, old)
  const typed = schema.safeParse(values).data
  const request = typed ? { networkId, rule: typed, replaces: old } : null
  const checked = useAnswer('checkRule', request, { placeholderData: keepPreviousData, gcTime: 0 }).data
  const { conflict, cautions = [] } = (typed && checked) || {}
  const isToBlame = typed && conflict?.constraints.some((one) => ruleKey(one as Rule) === ruleKey(typed))

  async function save(): Promise<void | false> {
    const rule = check(schema)
    if (!rule) return false
    await call('saveRule', { networkId, rule: { ...rule, ...(await signature.sign()) }, replaces: old })
  }

  const startWeek = (first: string): void => set({ first, last: texts.last < first ? first : texts.last })
  const count = MODULES_LABELS[effect] !== undefined && (
    <div className="field-pair">
      {field('modules', { label: MODULES_LABELS[effect], unit: kind === 'cap' ? 'modules a week' : 'modules' })}
      {effect === 'range' && field('upTo')}
    </div>
  )
  const remove = old && (
    <Button variant="quiet" icon={Trash2} onClick={() => void deleteRule(networkId, old).then(onClose, toastError)}>
      Delete rule
    </Button>
  )
  const setBy = old && describeSignature({ ...old, note: undefined })
  return (
    <ActionDialog
      title={TITLES[kind]}
      description={setBy ? `Last set: ${setBy}` : 'Every plan keeps to it, until it ends or is deleted.'}
      action={isToBlame ? 'Save all the same' : 'Save rule'}
      onAction={save}
      onClose={onClose}
      aside={remove}
    >
      {kind === 'hub' && (
        <>
          {field('hub_id', { options: hubs })}
          <Segmented label="Kind of rule" options={HUB_EFFECTS} value={effect as HubEffect} onChange={setEffect} />
          {count}
          <div className="field-pair">
            <SelectField
              label={RULE_FIELDS.first.label}
              options={weekChoices(nextWeek, week, texts.first)}
              value={texts.first}
              onChange={startWeek}
            />
            {field('last', { options: weekChoices(texts.first, texts.last, NO_END) })}
          </div>
        </>
      )}
      {kind === 'cap' && count}
      {kind === 'no-removals' && field('until')}
      {signature.fields}
      {conflict && isToBlame ? (
        <Notice tone="danger" title="With this rule there can be no plan.">
          <ConflictList {...{ conflict, layout }} typed={typed} />
        </Notice>
      ) : (
        (conflict || cautions.length > 0) && (
          <Notice tone={conflict ? 'warning' : 'info'}>
            {cautions.join(' ')} {conflict && 'Other rules or limits cannot all hold. Data › Rules says which.'}
          </Notice>
        )
      )}
    </ActionDialog>
  )
}
