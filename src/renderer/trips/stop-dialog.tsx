import { sum } from 'd3-array'
import { useMemo, type ReactNode } from 'react'
import { z } from 'zod'
import { note, siteId } from '../../api/call'
import type { PlanWeek } from '../../model/plan'
import { kinds } from '../../model/settings'
import { siteChoices } from '../data/site-choices'
import type { Editing } from '../edits/use-editing'
import type { SiteRow } from '../plan/site-rows'
import { choicesOf, weekTitle } from '../plan/wording'
import { ActionDialog, FieldGrid, t, useForm, type FieldSpec } from '../ui'

interface StopDialogProps {
  readonly week: PlanWeek
  readonly sites: ReadonlyMap<string, SiteRow>
  /** The hub to begin with, if it is one. */
  readonly site: string | null
  readonly editing: Editing
  readonly onMade: (siteId: string) => void
  readonly onClose: () => void
}

const FIELDS = {
  site: { label: t('ui.hub') },
  work: { label: t('trip-ui.work'), options: choicesOf('trip-ui.work-choice', ['fit', 'remove']) },
  modules: { label: t('trip-ui.in-the-week'), unit: t('ui.unit.modules'), kind: 'number' },
  note: { label: t('edit-ui.note'), placeholder: t('edit-ui.note-placeholder'), help: t('edit-ui.note-help') },
} satisfies Record<string, FieldSpec>

const schema = z.object({ site: siteId, modules: kinds.wholeFrom(1, 100_000), note })

/** What a week's trips fit at a hub, or if negative remove. */
export function fittedIn({ trips = [] }: PlanWeek, hub: string | null): number {
  return sum(trips, ({ stops }) => sum(stops, ({ site, loads }) => (site === hub ? -loads : 0)))
}

/** Sets what is fitted or removed at one hub in a week. Which trip does it is for the router. */
export function StopDialog({ week, sites, site, editing, onMade, onClose }: StopDialogProps): ReactNode {
  const hubs = useMemo(() => siteChoices([...sites.values()].filter(({ cell }) => cell !== undefined)), [sites])
  const hub = hubs.find(({ value }) => value === site)?.value ?? null
  const fitted = fittedIn(week, hub)
  const { field, check, texts, values } = useForm(FIELDS, {
    site: hub,
    work: fitted < 0 ? 'remove' : 'fit',
    modules: Math.abs(fitted) || 1,
  })

  async function apply(): Promise<void | false> {
    // An id is taken as it is, spaces and all.
    const checked = check(schema, { ...values, site: texts.site })
    if (!checked) return false
    const modules = texts.work === 'fit' ? checked.modules : -checked.modules
    await editing.make({ kind: 'stop', week: week.week, ...checked, modules })
    onMade(checked.site)
  }

  const chosen = sites.get(texts.site)
  const now = fittedIn(week, texts.site)
  const help =
    chosen && t('trip-ui.stock-at-stop', { before: chosen.modules - now, after: chosen.modules, isVisited: now !== 0 })
  return (
    <ActionDialog
      title={t('trip-ui.stop-title', { isNew: now === 0 })}
      description={weekTitle(week.week)}
      action={t('trip-ui.stop-action', { isNew: now === 0 })}
      onAction={apply}
      onClose={onClose}
    >
      {field('site', { options: [{ value: '', label: t('edit-ui.choose') }, ...hubs], help })}
      <FieldGrid>{[field('work'), field('modules')]}</FieldGrid>
      {field('note')}
    </ActionDialog>
  )
}
