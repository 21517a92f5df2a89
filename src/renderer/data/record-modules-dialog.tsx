import type { ReactNode } from 'react'
import { stockCalls, type StockReport } from '../../api/stock'
import { call } from '../api/client'
import { ActionDialog, t, toast, useForm } from '../ui'
import { siteChoices } from './site-choices'

const KINDS = stockCalls.recordModules.request.shape.kind.options.map((kind) => ({
  value: kind,
  label: t('data.ledger.kind', { kind }),
}))

export function RecordModulesDialog(props: {
  networkId: number
  stock: StockReport
  siteId?: string
  onClose: () => void
}): ReactNode {
  const { networkId, stock, onClose } = props
  const all = stock.sites.map(({ siteId: id, name, isDepot }) => ({ id, name, isDepot }))
  const sites = [true, false].flatMap((isDepot) => siteChoices(all.filter((site) => site.isDepot === isDepot)))
  const form = useForm(
    {
      kind: { label: t('data.record.what'), options: KINDS },
      siteId: { label: t('ui.site'), options: sites },
      modules: { label: t('data.record.how-many'), unit: t('ui.unit.modules') },
      note: { label: t('ui.note-optional') },
    },
    { kind: 'bought', siteId: props.siteId ?? sites[0].value, modules: 1 },
  )
  const { kind } = form.texts
  const canBeBroken = kind === 'scrapped' && stock.broken > 0
  if (!canBeBroken && form.texts.siteId === '') form.set({ siteId: sites[0].value })
  const there = stock.sites.find(({ siteId }) => siteId === form.texts.siteId)?.modules ?? stock.broken

  async function record(): Promise<unknown> {
    const request = form.check(stockCalls.recordModules.request, { ...form.values, networkId })
    if (!request) return false
    await call('recordModules', request)
    return toast(t('data.record.done', { count: request.modules, kind }))
  }

  return (
    <ActionDialog title={t('data.record.title')} action={t('data.record.action')} onAction={record} onClose={onClose}>
      {form.field('kind', { help: t('data.record.about', { kind }) })}
      {form.field('siteId', {
        label: t('data.record.where', { kind }),
        options: canBeBroken ? [{ value: '', label: t('data.record.from-broken') }, ...sites] : sites,
        help: t('data.record.there-now', { count: there }),
      })}
      {form.field('modules')}
      {form.field('note')}
    </ActionDialog>
  )
}
