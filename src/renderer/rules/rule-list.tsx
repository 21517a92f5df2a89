import { ChevronDown, Pencil, Pin, Plus, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Layout, NetworkDetails } from '../../api/networks'
import type { RuleBook } from '../../api/rules'
import type { Week } from '../../model/calendar'
import { describeRule, isInForce, type Rule } from '../../model/rules'
import { useAnswer } from '../api/queries'
import { hubNamer } from '../data/hub-namer'
import { signatureText } from '../plan/wording'
import {
  Button,
  Disclosure,
  EmptyState,
  IconButton,
  Loaded,
  matchesSearch,
  Menu,
  MenuItem,
  say,
  SearchField,
  t,
  toastError,
} from '../ui'
import { ConflictNotice } from './conflict-notice'
import { deleteWithUndo, RuleDialog, type RuleSubject } from './rule-dialog'

const MAX_WITHOUT_SEARCH = 6
const MAX_SHOWN = 200

interface RuleListProps {
  readonly network: NetworkDetails
  /** The week in which a new rule starts, if not the next to be planned. */
  readonly week?: Week
}

/** Every rule of the network, entered or imported, with the ways to add, change and delete them. */
export function RuleList(props: RuleListProps): ReactNode {
  const query = useAnswer('listRules', { networkId: props.network.networkId })
  return <Loaded query={query}>{(book) => <Rules {...props} {...book} />}</Loaded>
}

export function ruleItems(rules: readonly Rule[], layout: Layout, buttons?: (rule: Rule) => ReactNode): ReactNode[] {
  const nameOf = hubNamer(layout)
  return rules.map((rule, index) => (
    <li key={index}>
      <div className="fill">
        <p>{say(describeRule(rule, nameOf))}</p>
        <p className="muted small">{signatureText(rule)}</p>
      </div>
      {buttons?.(rule)}
    </li>
  ))
}

function Rules({ network, week, rules, conflict }: RuleListProps & RuleBook): ReactNode {
  const { networkId, layout, nextWeek } = network
  const [subject, setSubject] = useState<RuleSubject>()
  const [search, setSearch] = useState('')
  const nameOf = hubNamer(layout)
  const isSearchable = rules.length > MAX_WITHOUT_SEARCH
  const matches = (rule: Rule): boolean => matchesSearch(search, say(describeRule(rule, nameOf)), signatureText(rule))
  const found = isSearchable ? rules.filter(matches) : rules
  const since = week && nextWeek && week < nextWeek ? week : nextWeek
  const hasEnded = (rule: Rule): boolean => since !== null && !isInForce(rule, since)
  const [current, ended] = [found.filter((rule) => !hasEnded(rule)), found.filter(hasEnded)]
  const existingOrNew = (effect: 'cap' | 'no-removals'): RuleSubject =>
    rules.find(({ kind }) => kind === effect) ?? { effect }

  const buttons = (rule: Rule): ReactNode => {
    const words = describeRule(rule, nameOf)
    const [change, remove] = [t('rule-ui.change-named', { words }), t('rule-ui.delete-named', { words })]
    return (
      <>
        <IconButton label={change} icon={Pencil} size="small" onClick={() => setSubject(rule)} />
        <IconButton
          label={remove}
          icon={Trash2}
          size="small"
          onClick={() => void deleteWithUndo(networkId, rule).catch(toastError)}
        />
      </>
    )
  }
  const list = (label: string, some: readonly Rule[]): ReactNode => (
    <ul className="rule-list" aria-label={label}>
      {ruleItems(some.slice(0, MAX_SHOWN), layout, buttons)}
      {some.length > MAX_SHOWN && (
        <li className="muted">{t('rule-ui.and-more', { count: some.length - MAX_SHOWN })}</li>
      )}
    </ul>
  )
  const add = (
    <Button icon={Plus}>
      {t('rule-ui.add-a-rule')} <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <div className="stack rules">
      <div className="row">
        <Menu trigger={add} align="start">
          <MenuItem onSelect={() => setSubject({ effect: 'pin', week })}>{t('rule-ui.add-hub-rule')}</MenuItem>
          <MenuItem onSelect={() => setSubject(existingOrNew('cap'))}>{t('rule-ui.add-cap')}</MenuItem>
          <MenuItem onSelect={() => setSubject(existingOrNew('no-removals'))}>{t('rule-ui.add-no-removals')}</MenuItem>
          <MenuItem onSelect={() => setSubject({ effect: 'calendar' })}>{t('rule-ui.add-calendar')}</MenuItem>
        </Menu>
        {isSearchable && <SearchField label={t('rule-ui.find-a-rule')} value={search} onChange={setSearch} />}
      </div>
      {conflict && <ConflictNotice {...{ networkId, conflict }} />}
      {rules.length === 0 ? (
        <EmptyState icon={Pin} title={t('rule-ui.no-rules-yet')}>
          {t('rule-ui.none-help')}
        </EmptyState>
      ) : (
        list(t('plan-ui.rules'), current)
      )}
      {rules.length > 0 && found.length === 0 && <p className="muted">{t('rule-ui.none-found')}</p>}
      {ended.length > 0 && (
        <Disclosure summary={t('rule-ui.ended', { count: ended.length })}>
          {list(t('rule-ui.ended-rules'), ended)}
        </Disclosure>
      )}
      {subject && <RuleDialog {...{ network, subject }} onClose={() => setSubject(undefined)} />}
    </div>
  )
}
