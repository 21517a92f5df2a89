import { useState, type ReactNode } from 'react'
import { z } from 'zod'
import type { NetworkDetails } from '../../api/networks'
import { greatCircleKm } from '../../model/geography'
import { someOf } from '../../model/message'
import type { Hub } from '../../model/network'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { ActionDialog, Checkbox, LinkButton, t, Table, toast, useForm, type Column } from '../ui'
import './findings.css'
import { useFindings } from './use-findings'

/** Each row offers this many of the nearest hubs as a guide. The hub's own dialog offers them all. */
const MAX_GUIDES = 30

/** The findings lag behind an answer by as long as their job takes. */
export function useUnopenedSites(network: NetworkDetails): Hub[] {
  const ids = new Set(useFindings(network).unopenedSites)
  return network.layout.hubs.filter(({ id, opens, like, closes }) => ids.has(id) && !opens && !like && !closes)
}

/** One quiet line, since "not yet" is the default and needs no answer. */
export function UnopenedSites({ network }: { network: NetworkDetails }): ReactNode {
  const sites = useUnopenedSites(network)
  const [isAsking, setAsking] = useState(false)
  if (sites.length === 0) return null
  return (
    <p className="muted">
      {t('findings.unopened.about', { count: sites.length, name: sites[0].name })}{' '}
      <LinkButton onClick={() => setAsking(true)}>{t('findings.unopened.ask', { count: sites.length })}</LinkButton>
      {isAsking && <OpenSitesDialog {...{ network, sites }} onClose={() => setAsking(false)} />}
    </p>
  )
}

export function OpenSitesDialog(props: {
  network: NetworkDetails
  sites: readonly Hub[]
  onClose: () => void
}): ReactNode {
  const { network, sites, onClose } = props
  const { networkId, nextWeek, layout } = network
  const unopened = new Set(useFindings(network).unopenedSites)
  /** The sites that will open, each with the hub that it is like, or with '' for none. */
  const [chosen, setChosen] = useState(new Map<string, string>(sites.length === 1 ? [[sites[0].id, '']] : []))
  const form = useForm({ firstDay: { label: t('data.hub.first-day'), kind: 'date' } }, { firstDay: nextWeek })
  const guides = layout.hubs.filter(({ id, closes }) => !unopened.has(id) && !closes)

  function choose(ids: readonly string[], opens: boolean, like?: string): void {
    const next = new Map(chosen)
    for (const id of ids) {
      if (opens) next.set(id, like ?? chosen.get(id) ?? '')
      else next.delete(id)
    }
    setChosen(next)
  }

  async function open(): Promise<unknown> {
    const checked = form.check(z.object({ firstDay: kinds.date }))
    if (!checked) return false
    const opening = [...chosen].map(([hubId, like]) => ({ hubId, like: like || undefined }))
    await call('openSites', { networkId, ...checked, sites: opening })
    const names = sites.flatMap(({ id, name }) => (chosen.has(id) ? name : []))
    return toast(t('findings.unopened.opened', { sites: someOf(names, 3), count: names.length, day: checked.firstDay }))
  }

  const guideChoice = (site: Hub): ReactNode => (
    <div className="control guide-choice">
      <select
        aria-label={t('findings.unopened.like-of', { name: site.name })}
        value={chosen.get(site.id) ?? ''}
        onChange={(event) => choose([site.id], true, event.target.value)}
      >
        <option value="">{t('findings.unopened.like-blank')}</option>
        {guides
          .map((hub) => ({ hub, km: greatCircleKm(site, hub) }))
          .sort((a, b) => a.km - b.km)
          .slice(0, MAX_GUIDES)
          .map(({ hub, km }) => (
            <option key={hub.id} value={hub.id}>
              {t('data.close-hub.neighbour', { name: hub.name, km })}
            </option>
          ))}
      </select>
    </div>
  )
  const all = sites.map(({ id }) => id)
  const columns: Column<Hub>[] = [
    {
      heading: t('findings.unopened.site'),
      header: (
        <Checkbox
          label={t('findings.unopened.all')}
          checked={chosen.size === sites.length}
          onChange={(on) => choose(all, on)}
        />
      ),
      render: ({ id, name }) => <Checkbox label={name} checked={chosen.has(id)} onChange={(on) => choose([id], on)} />,
    },
    { heading: t('data.hub.like'), width: 320, render: guideChoice },
  ]
  return (
    <ActionDialog
      title={t('findings.unopened.title')}
      description={t('findings.unopened.advice')}
      size="medium"
      action={t('findings.unopened.action', { count: chosen.size })}
      isDisabled={chosen.size === 0}
      onAction={open}
      onClose={onClose}
    >
      <Table
        label={t('findings.unopened.sites')}
        columns={columns}
        rows={sites}
        rowKey={({ id }) => id}
        maxHeight={330}
      />
      <div className="field-pair">{form.field('firstDay')}</div>
    </ActionDialog>
  )
}
