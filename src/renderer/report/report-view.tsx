import { useMutation } from '@tanstack/react-query'
import { GitBranch } from 'lucide-react'
import { useMemo, useRef, type ReactNode } from 'react'
import type { PeriodReport, ReportSection, SiteToReview } from '../../model/period-report'
import { call } from '../api/client'
import { navigate } from '../shell/navigation'
import { FindingsChart } from '../study/findings-chart'
import { columnsOf } from '../study/study-findings'
import { Button, Card, Notice, say, Stat, Stats, t, Table, toastError } from '../ui'

/** A what-if's name has at most so many characters. */
const MAX_NAME_LENGTH = 200

export function ReportView({ networkId, report }: { networkId: number; report: PeriodReport }): ReactNode {
  const { figures, headlines, warnings, assumptions, sections, toReview, notes, currency } = report
  const [spend, ...others] = sections
  const review = useRef<HTMLDivElement>(null)
  const sentences = (messages: PeriodReport['notes'], className?: string): ReactNode =>
    messages.map(say).map((text) => (
      <p key={text} className={className}>
        {text}
      </p>
    ))
  return (
    <>
      <Card>
        <Stats>
          {figures.map(({ label, value, note }) => (
            <Stat key={label.code} label={say(label)} value={say(value)} note={say(note)} />
          ))}
        </Stats>
        <div className="study-answer">{sentences(headlines)}</div>
        {toReview.sites.length > 0 && (
          <div className="row">
            <Button size="small" onClick={() => review.current?.querySelector('button')?.focus()}>
              {t('period.screen.to-review')}
            </Button>
          </div>
        )}
        {warnings.map((warning) => (
          <Notice key={warning.code} tone="warning">
            {say(warning)}
          </Notice>
        ))}
      </Card>
      <Section section={spend} currency={currency}>
        <h3>{t('period.assumed.title')}</h3>
        {sentences(assumptions, 'muted')}
      </Section>
      {others.map((section) => (
        <Section key={section.name} {...{ section, currency }} />
      ))}
      <div ref={review}>
        <Card title={t('period.review.title')} subtitle={say(toReview.summary)}>
          {toReview.sites.map((site) => (
            <ReviewedSite key={site.hubId} {...{ networkId, site }} />
          ))}
        </Card>
      </div>
      <Card
        title={t('report.notes')}
        actions={<Button onClick={() => navigate('what-ifs', 'replay')}>{t('period.screen.replay')}</Button>}
      >
        {sentences(notes, 'muted')}
      </Card>
    </>
  )
}

function Section(props: { section: ReportSection; currency: string; children?: ReactNode }): ReactNode {
  const { section, currency, children } = props
  const { name, summary, table, chart } = section
  const columns = useMemo(() => columnsOf(table, currency), [table, currency])
  const title = say(table.title)
  return (
    <Card title={title} subtitle={summary.map(say).join(' ')}>
      {chart && name !== 'spend' && <FindingsChart {...{ chart, currency }} height={220} />}
      {table.rows.length > 0 && (
        <>
          <Table label={title} columns={columns} rows={table.rows} rowKey={(_, at) => at} maxHeight={490} />
          {table.note && <p className="muted small">{say(table.note)}</p>}
        </>
      )}
      {chart && name === 'spend' && <FindingsChart {...{ chart, currency }} height={220} />}
      {children}
    </Card>
  )
}

function ReviewedSite({ networkId, site }: { networkId: number; site: SiteToReview }): ReactNode {
  const { hubId, name, finding, proposal, changes } = site
  const title = say(proposal).slice(0, MAX_NAME_LENGTH)
  const opening = useMutation({
    async mutationFn() {
      // A second press opens the what-if that the first one made.
      const made = (await call('listWhatIfs', { networkId })).find(
        (whatIf) =>
          !whatIf.adoption &&
          whatIf.name === title &&
          whatIf.changes.some((change) => 'hub_id' in change && change.hub_id === hubId),
      )
      return made ?? call('addWhatIf', { networkId, name: title, changes })
    },
    onSuccess: ({ whatIfId }) => navigate('what-ifs', whatIfId),
    onError: toastError,
  })
  return (
    <div className="report-site">
      <p>
        <strong>{name}</strong>
        <br />
        {say(finding)}
      </p>
      <span className="muted">{say(proposal)}</span>
      <Button
        icon={GitBranch}
        isBusy={opening.isPending}
        aria-label={t('period.review.try-named', { proposal })}
        onClick={() => opening.mutate()}
      >
        {t('period.review.try')}
      </Button>
    </div>
  )
}
