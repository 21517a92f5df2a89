import { ChevronDown, Pencil, Pin, Plus, Trash2 } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RuleBook } from '../../api/rules'
import type { Week } from '../../model/calendar'
import { describeRule, isInForce, type Rule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { useAnswer } from '../api/queries'
import { hubNamer } from '../data/hub-namer'
import { Button, Disclosure, EmptyState, IconButton, Loaded, matchesSearch, Menu, MenuItem } from '../ui'
import { SearchField, toastError } from '../ui'
import { ConflictNotice } from './conflict-notice'
import { deleteRule, RuleDialog, type RuleSubject } from './rule-dialog'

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

function Rules({ network, week, rules, conflict }: RuleListProps & RuleBook): ReactNode {
  const { networkId, layout, nextWeek } = network
  const [subject, setSubject] = useState<RuleSubject>()
  const [search, setSearch] = useState('')
  const nameOf = hubNamer(layout)
  const isSearchable = rules.length > MAX_WITHOUT_SEARCH
  const found = rules.filter(
    (rule) => !isSearchable || matchesSearch(search, describeRule(rule, nameOf), describeSignature(rule)),
  )
  const since = week && nextWeek && week < nextWeek ? week : nextWeek
  const hasEnded = (rule: Rule): boolean => since !== null && !isInForce(rule, since)
  const ended = found.filter(hasEnded)
  const shared = (effect: 'cap' | 'no-removals'): RuleSubject => rules.find(({ kind }) => kind === effect) ?? { effect }

  const list = (label: string, some: readonly Rule[]): ReactNode => (
    <ul className="rule-list" aria-label={label}>
      {some.slice(0, MAX_SHOWN).map((rule, index) => {
        const words = describeRule(rule, nameOf)
        return (
          <li key={index}>
            <div className="fill">
              <p>{words}</p>
              <p className="muted small">{describeSignature(rule)}</p>
            </div>
            <IconButton label={`Change “${words}”`} icon={Pencil} size="small" onClick={() => setSubject(rule)} />
            <IconButton
              label={`Delete “${words}”`}
              icon={Trash2}
              size="small"
              onClick={() => void deleteRule(networkId, rule).catch(toastError)}
            />
          </li>
        )
      })}
      {some.length > MAX_SHOWN && <li className="muted">And {some.length - MAX_SHOWN} more. Search to find one.</li>}
    </ul>
  )
  const add = (
    <Button icon={Plus}>
      Add a rule <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <div className="stack rules">
      <div className="row">
        <Menu trigger={add} align="start">
          <MenuItem onSelect={() => setSubject({ effect: 'pin', week })}>Pin, limit or empty a hub…</MenuItem>
          <MenuItem onSelect={() => setSubject(shared('cap'))}>Cap the modules moved a week…</MenuItem>
          <MenuItem onSelect={() => setSubject(shared('no-removals'))}>No removals until…</MenuItem>
        </Menu>
        {isSearchable && <SearchField label="Find a rule" value={search} onChange={setSearch} />}
      </div>
      {conflict && <ConflictNotice {...{ networkId, conflict }} />}
      {rules.length === 0 ? (
        <EmptyState icon={Pin} title="No rules yet">
          Tell the plan what the data cannot: a street is dug up, a landlord objects, the crew is short. Add a rule
          here, or choose a hub on the Plan screen’s map.
        </EmptyState>
      ) : (
        list(
          'Rules',
          found.filter((rule) => !hasEnded(rule)),
        )
      )}
      {rules.length > 0 && found.length === 0 && <p className="muted">No rule matches the search.</p>}
      {ended.length > 0 && <Disclosure summary={`Ended (${ended.length})`}>{list('Ended rules', ended)}</Disclosure>}
      {subject && <RuleDialog {...{ network, subject }} onClose={() => setSubject(undefined)} />}
    </div>
  )
}
