import { sum } from 'd3-array'
import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import { someOf } from '../../model/message'
import { searchGap, type Plan } from '../../model/plan'
import { formatGap } from '../../text/gap-text'
import { ConvergenceChart, hasFigures } from '../plan/convergence-chart'
import { describeProvenGap, paragraphs, warningNotices, weekTitle } from '../plan/wording'
import { ProvenNote } from '../trips/proven-note'
import { Disclosure, Facts, formatMoney, formatSeconds, formatShare, say, SelectField, t } from '../ui'
import { Assumptions } from './assumptions'
import { CheckDetails } from './check-details'
import { SettingFacts } from './setting-facts'

/** A run's warnings, inputs and convergence. `week` is the one to chart; without it, the planner chooses here. */
export function RunDetails({ run, week }: { run: Run; week?: Week }): ReactNode {
  return (
    <>
      {warningNotices(run.plan?.warnings)}
      {run.plan && <CheckDetails plan={run.plan} />}
      <Convergence run={run} week={week} />
      <Inputs run={run} />
    </>
  )
}

function Convergence({ run, week: given }: { run: Run; week?: Week }): ReactNode {
  const { plan, convergence, layout } = run
  const weeks = [...new Set((plan?.weeks ?? convergence).map(({ week }) => week))]
  const [chosen, setChosen] = useState<Week>()
  const week = given ?? chosen ?? weeks.at(0)
  if (week === undefined) return null
  const points = convergence.filter((point) => point.week === week && point.weekNumber > 0)
  if (!plan && !hasFigures(points)) return null
  const solved = plan?.weeks.find((one) => one.week === week)?.window
  return (
    <section className="stack" aria-label={t('run-ui.convergence')}>
      <div className="row">
        <h3 className="fill">{t('run-ui.how-found')}</h3>
        {given === undefined && weeks.length > 1 && (
          <SelectField
            label={t('run-ui.week-to-chart')}
            labelPlace="hidden"
            value={week}
            options={weeks.map((value) => ({ value, label: weekTitle(value) }))}
            onChange={setChosen}
          />
        )}
      </div>
      {hasFigures(points) && <ConvergenceChart points={points} currency={layout.settings.currency} height={190} />}
      {solved && (
        <p className="muted">
          {solved.stop === 'edited'
            ? t('run-ui.week-edited', { week })
            : t('run-ui.week-gap', { week, gap: describeProvenGap(solved.gap, run) })}
        </p>
      )}
      {solved?.relaxed_cost !== undefined && <ProvenNote window={solved} currency={plan!.currency} />}
      {plan && <SolverDetails run={run} plan={plan} week={week} />}
    </section>
  )
}

function SolverDetails({ run, plan, week }: { run: Run; plan: Plan; week: Week }): ReactNode {
  const { options, inputs } = run
  const { window, extra_km } = plan.weeks.find((one) => one.week === week)!
  const isProven = window.stop !== 'edited'
  const gaps = t('run-ui.gaps', { gap: formatGap(searchGap(window)), asked: formatGap(options.gap) })
  const hasTrips = window.relaxed_cost !== undefined
  const limit = options.timeLimitSeconds
  return (
    <Disclosure summary={t('run-ui.solver-details')}>
      <Facts
        facts={[
          [t('plan-ui.method'), plan.method],
          [t('run-ui.engine'), t('run-ui.highs', { engine: plan.engine, threads: plan.threads })],
          [t('run-ui.scenarios'), t('run-ui.count-and-seed', { count: plan.scenarios, seed: options.seed })],
          [t('run-ui.time-all-weeks'), formatSeconds(plan.solve_seconds)],
          limit !== undefined && [t('run-ui.limit-each-week'), formatSeconds(limit)],
          [t('run-ui.window'), t('run-ui.window-from', { count: window.weeks, week })],
          [t('run-ui.windows-cost'), formatMoney(window.cost, plan.currency)],
          isProven && [t('run-ui.lower-bound'), formatMoney(window.bound, plan.currency)],
          hasTrips && [t('trip-ui.real-gap'), formatGap(window.gap)],
          hasTrips && [t('trip-ui.relaxed-cost'), formatMoney(window.relaxed_cost, plan.currency)],
          isProven && [t(hasTrips ? 'trip-ui.relaxed-gap' : 'run-ui.proven-gap'), gaps],
          [t('run-ui.ending'), t(`run-ui.stop.${window.stop}`)],
          [t('run-ui.detours'), t('run-ui.extra-km', extra_km)],
          [t('run-ui.relocation-share'), formatShare(plan.relocation_share)],
          [t('run-ui.relocation-potential'), formatShare(plan.relocation_potential)],
          [t('run-ui.version'), `hubshift ${inputs.version}`],
        ]}
      />
    </Disclosure>
  )
}

function Inputs({ run }: { run: Run }): ReactNode {
  const { options, inputs, layout, plan } = run
  const { hubs, depots } = layout
  const { historyTo, openOrders } = inputs
  const size = { hubs: hubs.length, depots: depots.length, modules: sum([...hubs, ...depots], (site) => site.modules) }
  const orders = t('run-ui.open-orders', { ids: someOf(openOrders, 8) })
  const files = inputs.imports.map(({ importId, file, summary }) => (
    <p key={importId}>
      {file} <span className="muted">{say(summary)}</span>
    </p>
  ))
  return (
    <section className="stack" aria-label={t('run-ui.inputs')}>
      <h3>{t('run-ui.made-from')}</h3>
      <Facts
        facts={[
          run.whatIf !== null && [t('run-ui.what-if'), paragraphs(run.whatIf.changes.map(say))],
          [t('plan-ui.weeks'), t('run-ui.weeks-from', { weeks: options.weeks, from: options.from })],
          [t('plan-ui.look-ahead'), t('plan-ui.weeks-or-none', { count: options.lookahead })],
          [t('plan-ui.network'), t('run-ui.network-size', size)],
          [t('plan-ui.demand'), historyTo ? t('run-ui.history-to', { historyTo }) : t('plan-ui.imported-scenarios')],
          openOrders.length > 0 && [t('run-ui.counted-as-done'), orders],
        ]}
      />
      {files.length > 0 && <Disclosure summary={t('run-ui.files', { count: files.length })}>{files}</Disclosure>}
      <SettingFacts summary={t('run-ui.settings')} shown={inputs.settings} settings={layout.settings} />
      <Assumptions assumed={plan?.assumed ?? []} settings={layout.settings} />
    </section>
  )
}
