import { keepPreviousData } from '@tanstack/react-query'
import { Trash2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import { addWeeks, localToday, weekOf } from '../../model/calendar'
import { msg, sentences } from '../../model/message'
import { NO_END, ruleKey, type Rule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { call } from '../api/client'
import { useAnswer } from '../api/queries'
import { siteChoices } from '../data/site-choices'
import { useSignature } from '../shell/signature'
import { ActionDialog, Button, Notice, say, Segmented, SelectField, t, toast, toastError, useForm } from '../ui'
import { ConflictList } from './conflict-list'
import { effectOf, HUB_EFFECTS, RULE_FIELDS, schemaFor, valuesOf, weekChoices, type RuleDraft } from './rule-form'
import './rules.css'

/** A rule to change, or the start of a new one. */
export type RuleSubject = Rule | RuleDraft

export async function deleteWithUndo(networkId: number, rule: Rule): Promise<void> {
  await call('deleteRule', { networkId, rule })
  toast(t('rule-ui.deleted'), { action: { label: t('ui.undo'), run: () => call('saveRule', { networkId, rule }) } })
}

export function RuleDialog(props: { network: NetworkDetails; subject: RuleSubject; onClose: () => void }): ReactNode {
  const { network, subject, onClose } = props
  const { networkId, layout } = network
  const nextWeek = network.nextWeek ?? addWeeks(weekOf(localToday()), 1)
  const old = 'kind' in subject ? subject : undefined
  const { hubId, modules, week = nextWeek } = 'kind' in subject ? ({} as Partial<RuleDraft>) : subject
  const [effect, setEffect] = useState('kind' in subject ? effectOf(subject) : subject.effect)
  const isForHub = effect !== 'cap' && effect !== 'no-removals' && effect !== 'calendar'
  const kind = isForHub ? 'hub' : effect
  const initial = old ? valuesOf(old) : { hub_id: hubId, modules, first: week, last: week, max_moved_per_week: 0 }
  const { field, texts, values, set, check } = useForm(RULE_FIELDS, initial)
  const example = t(kind === 'hub' ? 'edit-ui.note-example' : 'rule-ui.note-example')
  const signature = useSignature({ note: old?.note, example })
  const hubs = useMemo(() => [{ value: '', label: t('rule-ui.choose-a-hub') }, ...siteChoices(layout.hubs)], [layout])

  const schema = schemaFor(effect, old)
  const typed = schema.safeParse(values).data
  const request = typed ? { networkId, rule: typed, replaces: old } : null
  const checked = useAnswer('checkRule', request, { placeholderData: keepPreviousData, gcTime: 0 }).data
  const { conflict, cautions = [] } = (typed && checked) || {}
  const isInConflict = typed && conflict?.constraints.some((one) => ruleKey(one as Rule) === ruleKey(typed))

  async function save(): Promise<void | false> {
    const rule = check(schema)
    if (!rule) return false
    await call('saveRule', { networkId, rule: { ...rule, ...(await signature.sign()) }, replaces: old })
  }

  const startWeek = (first: string): void => set({ first, last: texts.last < first ? first : texts.last })
  const unit = t(kind === 'cap' ? 'rule-ui.modules-a-week' : 'ui.unit.modules')
  const count = effect !== 'empty' && (
    <div className="field-pair">
      {field('modules', { label: t('rule-ui.limit', { effect }), unit })}
      {effect === 'range' && field('upTo')}
    </div>
  )
  const remove = old && (
    <Button variant="quiet" icon={Trash2} onClick={() => void deleteWithUndo(networkId, old).then(onClose, toastError)}>
      {t('rule-ui.delete-rule')}
    </Button>
  )
  const setBy = old && describeSignature({ ...old, note: undefined })
  return (
    <ActionDialog
      title={t(`rule-ui.title.${kind}`)}
      description={setBy ? t('rule-ui.last-set', { setBy }) : t('rule-ui.help')}
      action={isInConflict ? t('rule-ui.save-anyway') : t('rule-ui.save-rule')}
      onAction={save}
      onClose={onClose}
      aside={remove}
    >
      {isForHub && (
        <>
          {field('hub_id', { options: hubs })}
          <Segmented label={t('rule-ui.kind-of-rule')} options={HUB_EFFECTS} value={effect} onChange={setEffect} />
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
      {kind === 'calendar' && (
        <>
          <div className="field-pair">
            {field('from')}
            {field('to')}
          </div>
          {field('max_moved_per_week')}
          {network.given.settings.van_modules !== undefined && field('crews')}
        </>
      )}
      {signature.fields}
      {conflict && isInConflict ? (
        <Notice tone="danger" title={t('rule-ui.causes-conflict')}>
          <ConflictList {...{ conflict, layout }} typed={typed} />
        </Notice>
      ) : (
        (conflict || cautions.length > 0) && (
          <Notice tone={conflict ? 'warning' : 'info'}>
            {say(sentences(...cautions, conflict && msg('rule-ui.others-conflict')))}
          </Notice>
        )
      )}
    </ActionDialog>
  )
}
