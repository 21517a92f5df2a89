/** Rules where a hub is shown: on the map, in the table, and in its details. */
import { ChevronDown, Pin } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { Week } from '../../model/calendar'
import { listOf } from '../../model/message'
import { describeLimit, describeSignedLimit, rulesByHub, type HubRule } from '../../model/rules'
import { useAnswer } from '../api/queries'
import type { SiteRow } from '../plan/site-rows'
import { Button, capitalise, IconButton, Menu, MenuItem, MenuSeparator, say, t } from '../ui'
import { RuleDialog, type RuleSubject } from './rule-dialog'
import type { HubRuleEffect } from './rule-form'

/** The rows, each with the rules that its hub now has for the week. */
export function useRuledRows(rows: readonly SiteRow[], networkId: number, week: Week | null): readonly SiteRow[] {
  const rules = useAnswer('listRules', { networkId }).data?.rules
  return useMemo(() => {
    if (!rules || !week) return rows
    const hubRules = rules.filter((rule) => rule.kind === 'hub')
    const byHub = rulesByHub(hubRules, week)
    return rows.map((row) => (byHub.has(row.id) ? { ...row, rules: byHub.get(row.id) } : row))
  }, [rows, rules, week])
}

export function describeHubRule(rule: HubRule): string {
  return capitalise(say(describeSignedLimit(rule)))
}

export const describeHubRules = (rules: readonly HubRule[]): string =>
  say(listOf(rules.map(describeHubRule), 'semicolons'))

/** Beside the name of a hub that has rules. */
export function RuleMark({ rules }: Pick<SiteRow, 'rules'>): ReactNode {
  if (!rules) return null
  const words = describeHubRules(rules)
  return (
    <span className="rule-mark" role="img" aria-label={t('rule-ui.rule-mark', { words })} title={words}>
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
  const add = (effect: HubRuleEffect): void => setSubject({ effect, hubId: site.id, week, modules: site.modules })
  // On the map it keeps to the margin, under the zoom buttons, where it hides no hub.
  const trigger = isOnMap ? (
    <IconButton variant="primary" icon={Pin} label={t('rule-ui.rule-for', { name: site.name })} />
  ) : (
    <Button size="small" icon={Pin} className="hub-rule-button">
      {t('plan-ui.rule')} <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <>
      <Menu trigger={trigger}>
        {site.rules?.map((rule, index) => (
          <MenuItem key={index} icon={Pin} onSelect={() => setSubject(rule)}>
            {t('rule-ui.change-limit', { limit: describeLimit(rule) })}
          </MenuItem>
        ))}
        {site.rules && <MenuSeparator />}
        <MenuItem onSelect={() => add('pin')}>{t('rule-ui.add-pin')}</MenuItem>
        <MenuItem onSelect={() => add('minimum')}>{t('rule-ui.add-minimum')}</MenuItem>
        <MenuItem onSelect={() => add('maximum')}>{t('rule-ui.add-maximum')}</MenuItem>
        <MenuItem onSelect={() => add('empty')}>{t('rule-ui.add-empty')}</MenuItem>
      </Menu>
      {subject && <RuleDialog {...{ network, subject }} onClose={() => setSubject(undefined)} />}
    </>
  )
}
