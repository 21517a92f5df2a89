/** Rules where a hub is shown: on the map, in the table, and in its details. */
import { ChevronDown, Pin } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { Week } from '../../model/calendar'
import { describeLimit, describeWeeks, rulesByHub, type HubRule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { useAnswer } from '../api/queries'
import type { SiteRow } from '../plan/site-rows'
import { Button, capitalise, IconButton, Menu, MenuItem, MenuSeparator } from '../ui'
import { RuleDialog, type RuleSubject } from './rule-dialog'
import type { HubEffect } from './rule-form'

/** The rows, each with the rules that its hub now has for the week. */
export function useRuledRows(rows: readonly SiteRow[], networkId: number, week: Week | null): readonly SiteRow[] {
  const rules = useAnswer('listRules', { networkId }).data?.rules
  return useMemo(() => {
    if (!rules || !week) return rows
    const byHub = rulesByHub(
      rules.filter((rule) => rule.kind === 'hub'),
      week,
    )
    return rows.map((row) => (byHub.has(row.id) ? { ...row, rules: byHub.get(row.id) } : row))
  }, [rows, rules, week])
}

export function describeHubRule(rule: HubRule): string {
  const signature = describeSignature(rule)
  return `${capitalise(describeLimit(rule))}, ${describeWeeks(rule)}${signature && ` (${signature})`}`
}

/** Beside the name of a hub that has rules. */
export function RuleMark({ rules }: Pick<SiteRow, 'rules'>): ReactNode {
  if (!rules) return null
  const words = rules.map(describeHubRule).join('; ')
  return (
    <span className="rule-mark" role="img" aria-label={`Rule: ${words}`} title={words}>
      <Pin aria-hidden />
    </span>
  )
}

/** Adds a rule for a hub, or changes one that it has. Shows nothing for a depot, or a hub that the network lacks. */
export function HubRuleMenu(props: { networkId: number; site: SiteRow; week?: Week; isOnMap?: boolean }): ReactNode {
  const { networkId, site, week, isOnMap } = props
  const network = useAnswer('getNetwork', { networkId }).data
  const [subject, setSubject] = useState<RuleSubject>()
  if (!network?.layout.hubs.some(({ id }) => id === site.id)) return null
  const item = (effect: HubEffect, words: string): ReactNode => (
    <MenuItem onSelect={() => setSubject({ effect, hubId: site.id, week, modules: site.modules })}>{words}</MenuItem>
  )
  // On the map it keeps to the margin, under the zoom buttons, where it hides no hub.
  const trigger = isOnMap ? (
    <IconButton variant="primary" icon={Pin} label={`Rule for ${site.name}`} />
  ) : (
    <Button size="small" icon={Pin} className="hub-rule-button">
      Rule <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <>
      <Menu trigger={trigger}>
        {site.rules?.map((rule, index) => (
          <MenuItem key={index} icon={Pin} onSelect={() => setSubject(rule)}>
            Change “{describeLimit(rule)}”…
          </MenuItem>
        ))}
        {site.rules && <MenuSeparator />}
        {item('pin', 'Pin its stock…')}
        {item('minimum', 'Set a minimum…')}
        {item('maximum', 'Set a maximum…')}
        {item('empty', 'Empty it…')}
      </Menu>
      {subject && <RuleDialog {...{ network, subject }} onClose={() => setSubject(undefined)} />}
    </>
  )
}
