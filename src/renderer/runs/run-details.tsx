import { useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import { formatGap } from '../../text/gap-text'
import type { Plan, WindowStop } from '../../model/plan'
import { listSome } from '../../model/problems'
import { ConvergenceChart, hasFigures } from '../plan/convergence-chart'
import { describeProvenGap } from '../plan/wording'
import {
  capitalise,
  counted,
  Disclosure,
  Facts,
  formatDate,
  formatKm,
  formatMoney,
  formatNumber,
  formatSeconds,
  formatShare,
  formatWeek,
  Notice,
  SelectField,
  withPlainDates,
} from '../ui'
import { changeInWords } from '../what-ifs/change-words'
import { CheckDetails } from './check-details'
import { describeSettings, inPlainWords } from './run-words'

const STOPS: Record<WindowStop, string> = {
  'gap-reached': 'Reached the gap',
  'time-limit': 'Ran out of time',
  interrupted: 'Stopped by the planner',
  kept: 'Kept from the plan before',
  edited: 'Edited by hand',
}

/** A run's warnings, inputs and convergence. `week` is the one to chart; without it, the planner chooses here. */
export function RunDetails({ run, week }: { run: Run; week?: Week }): ReactNode {
  return (
    <>
      {run.plan?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {inPlainWords(warning, run.layout.settings)}
        </Notice>
      ))}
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
    <section className="stack" aria-label="Convergence">
      <div className="row">
        <h3 className="fill">How the plan was found</h3>
        {given === undefined && weeks.length > 1 && (
          <SelectField
            label="Week to chart"
            labelPlace="hidden"
            value={week}
            options={weeks.map((value) => ({ value, label: capitalise(formatWeek(value)) }))}
            onChange={setChosen}
          />
        )}
      </div>
      {hasFigures(points) && <ConvergenceChart points={points} currency={layout.settings.currency} height={190} />}
      {solved?.stop === 'edited' && (
        <p className="muted">
          The {formatWeek(week)} was edited by hand, or follows one that was. A cheaper plan may exist.
        </p>
      )}
      {solved && solved.stop !== 'edited' && (
        <p className="muted">
          The {formatWeek(week)} is {describeProvenGap(solved.gap, run)}. These costs include any later weeks that its
          moves were chosen for.
        </p>
      )}
      {plan && <SolverDetails run={run} plan={plan} week={week} />}
    </section>
  )
}

function SolverDetails({ run, plan, week }: { run: Run; plan: Plan; week: Week }): ReactNode {
  const { options, inputs } = run
  const { window, extra_km } = plan.weeks.find((one) => one.week === week)!
  const isProven = window.stop !== 'edited'
  return (
    <Disclosure summary="Solver details">
      <Facts
        facts={[
          ['Method', plan.method],
          [
            'Engine',
            `${plan.engine === 'native' ? 'Native' : 'WebAssembly'} HiGHS, ${counted(plan.threads, 'thread')}`,
          ],
          ['Scenarios', `${formatNumber(plan.scenarios)}, seed ${options.seed}`],
          ['Time, all weeks', formatSeconds(plan.solve_seconds)],
          options.timeLimitSeconds !== undefined && ['Limit, each week', formatSeconds(options.timeLimitSeconds)],
          ['Window', `${counted(window.weeks, 'week')} from ${formatDate(week)}`],
          ['Window’s cost', formatMoney(window.cost, plan.currency)],
          isProven && ['Lower bound', formatMoney(window.bound, plan.currency)],
          isProven && ['Proven gap', `${formatGap(window.gap)}; asked for ${formatGap(options.gap)}`],
          ['Ending', STOPS[window.stop]],
          ['Detours', `Couriers ${formatKm(extra_km.couriers)}, riders ${formatKm(extra_km.riders)}`],
          ['Relocation share', formatShare(plan.relocation_share)],
          ['Relocation potential', formatShare(plan.relocation_potential)],
          ['Version', `hubshift ${inputs.version}`],
        ]}
      />
    </Disclosure>
  )
}

function Inputs({ run }: { run: Run }): ReactNode {
  const { options, inputs, layout, plan } = run
  const modules = [...layout.hubs, ...layout.depots].reduce((sum, site) => sum + site.modules, 0)
  const settings = describeSettings(inputs.settings, layout.settings)
  const files = inputs.imports.map(({ importId, file, summary }) => (
    <p key={importId}>
      {file} <span className="muted">{withPlainDates(summary)}</span>
    </p>
  ))
  return (
    <section className="stack" aria-label="Inputs">
      <h3>What it was made from</h3>
      <Facts
        facts={[
          run.whatIf !== null && [
            'What-if',
            run.whatIf.changes.map((text, at) => <p key={at}>{changeInWords(text, layout.settings)}</p>),
          ],
          ['Weeks', `${formatNumber(options.weeks)} from ${formatDate(options.from)}`],
          ['Look ahead', options.lookahead === 0 ? 'None' : counted(options.lookahead, 'week')],
          [
            'Network',
            `${counted(layout.hubs.length, 'hub')}, ${counted(layout.depots.length, 'depot')}, ${counted(modules, 'module')}`,
          ],
          ['Demand', inputs.historyTo ? `History to ${formatDate(inputs.historyTo)}` : 'Imported scenarios'],
          inputs.openOrders.length > 0 && [
            'Counted as done',
            `Open orders ${listSome(inputs.openOrders.map(String), 8)}`,
          ],
        ]}
      />
      {files.length > 0 && <Disclosure summary={counted(files.length, 'file')}>{files}</Disclosure>}
      {settings.length > 0 && (
        <Disclosure summary="Settings">
          {settings.map(([title, facts]) => (
            <div key={title}>
              <strong>{title}</strong>
              <Facts facts={facts} />
            </div>
          ))}
        </Disclosure>
      )}
      {plan && plan.assumed.length > 0 && (
        <Disclosure summary="What was assumed">
          {plan.assumed.map((line) => (
            <p key={line}>{capitalise(line)}</p>
          ))}
        </Disclosure>
      )}
    </section>
  )
}
