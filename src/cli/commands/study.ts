import { basename, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { CITY_SIZES } from '../../jobs/cases/example'
import { counted, InputError } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import { JobStopped } from '../../jobs/run-job'
import { DEFAULT_PLAN_OPTIONS } from '../../model/plan'
import { runStudy, STUDY_DESCRIPTIONS } from '../../jobs/studies/run-study'
import { formatValue, headingOf, StepFile, writeStudy } from '../../jobs/studies/study-folder'
import type { StudyDescription, StudyResult } from '../../jobs/studies/study-folder'
import { fromOption, numberBetween, seedOption, setOption, threadsOption, wholeNumber } from '../options'
import { ProgressLine } from '../progress-line'
import { listUnder, table, wrap } from '../text'
import { say, worded } from '../../text/say'

interface StudyFlags {
  readonly out: string
  readonly from?: string
  readonly weeks?: number
  readonly seed: number
  readonly gap: number
  readonly threads?: number
  readonly set?: GivenSettings
  readonly fresh?: boolean
}

export function addStudyCommand(program: Command, launcher: JobLauncher): void {
  const studies = program
    .command('study')
    .description('answer a question about a network, and write results.json, a workbook and a report')
  for (const description of STUDY_DESCRIPTIONS) {
    const command = studies
      .command(description.name)
      .description(say(description.question))
      .argument('<case>', 'a case folder or workbook, or one of the generated cities city:A to city:E')
      .requiredOption('--out <folder>', 'where to write; a study that was stopped resumes from there')
      .addOption(fromOption())
      .option('--weeks <n>', `weeks to report (default: up to ${description.defaultWeeks})`, wholeNumber(1, 520))
      .addOption(seedOption())
      .addOption(setOption())
      .option('--gap <fraction>', 'solve this near to the best', numberBetween(0, 0.99), DEFAULT_PLAN_OPTIONS.gap)
      .addOption(threadsOption())
      .option('--fresh', 'forget the steps that earlier runs finished')
    const own = (description.parameters ?? []).map(({ name, label, least, most, isWhole, ...parameter }) => {
      const option = new Option(
        `--${name} <n>`,
        say(label).replace(/^./, (first) => first.toLowerCase()),
      )
      command.addOption(
        option.argParser((isWhole ? wholeNumber : numberBetween)(least, most)).default(parameter.default),
      )
      return { name, option }
    })
    command.action((path: string, flags: StudyFlags) => {
      const values = own.map(({ name, option }) => [name, command.getOptionValue(option.attributeName())])
      return study(launcher, description, path, flags, Object.fromEntries(values))
    })
  }
}

async function study(
  launcher: JobLauncher,
  { name }: StudyDescription,
  path: string,
  { out, from, weeks, seed, gap, threads, set, fresh }: StudyFlags,
  parameters: Record<string, number>,
): Promise<void> {
  const size = CITY_SIZES.find((letter) => path === `city:${letter}`)
  const line = new ProgressLine()
  // The handler stays to the end, so that a second Ctrl-C cannot cut the writing short.
  const stop = new AbortController()
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stop.abort())
  const memory = new StepFile(out)
  if (fresh) memory.forget()
  const steps = { finished: 0, recalled: 0 }
  line.show('Reading the case')
  const result = await runStudy(
    launcher,
    {
      study: name,
      source: size ? { kind: 'city', size, settings: set } : { kind: 'folder', path, settings: set },
      networkName: basename(resolve(path)),
      options: { from, weeks, seed, gap, threads, parameters },
    },
    {
      memory,
      signal: stop.signal,
      onProgress: ({ done, total, step, detail }) => line.show(`Step ${done + 1} of ${total}. ${say(step)}`, detail),
      onStep({ isRecalled }) {
        steps.finished++
        if (isRecalled) steps.recalled++
      },
    },
  )
    .catch((error: unknown) => {
      if (!(error instanceof JobStopped)) throw error
      const command = fresh ? 'the same command without --fresh' : 'the same command again'
      throw new InputError(`Stopped with ${counted(steps.finished, 'step')} finished. To resume, run ${command}.`)
    })
    .finally(() => line.clear())
  const fileNames = await writeStudy(out, result)
  const recalled = `${steps.recalled} of ${counted(steps.finished, 'step')} came from an earlier run. --fresh does them again.\n`
  console.log(
    `${summariseStudy(result)}\n\n${steps.recalled > 0 ? recalled : ''}Wrote ${fileNames.join(', ')} to ${out}`,
  )
}

export function summariseStudy(result: StudyResult): string {
  const { question, headlines, tables, currency, warnings } = worded(result)
  const main = tables
    .slice(0, 1)
    .map(({ columns, rows }) =>
      table([
        columns.map((column) => headingOf(column, currency)),
        ...rows.map((row) => columns.map((column) => formatValue(row[column.key], column))),
      ]),
    )
  const answer = headlines.map((headline) => wrap(headline, '')).join('\n')
  return [wrap(question, ''), answer, ...main, listUnder('Warnings', warnings)].filter(Boolean).join('\n\n')
}
