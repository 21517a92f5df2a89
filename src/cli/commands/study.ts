import { basename, resolve } from 'node:path'
import { Option, type Command } from 'commander'
import { citySizeOf } from '../../jobs/commands/example'
import { InputError } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import { JobStopped } from '../../jobs/run-job'
import { runStudy, STUDY_DESCRIPTIONS } from '../../jobs/studies/run-study'
import { StepFile } from '../../jobs/studies/step-file'
import { writeStudy } from '../../jobs/studies/write-study'
import { msg } from '../../model/message'
import type { StudyDescription, StudyResult } from '../../model/study'
import { formatValue, headingOf } from '../../text/study-text'
import { fromOption, gapOption, numberBetween, seedOption, setOption, threadsOption, wholeNumber } from '../options'
import { ProgressLine, stopSignal } from '../progress'
import { listUnder, paragraphs, table, wrap, wrote } from '../text'
import { say, t, worded } from '../../text/say'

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
      .addOption(gapOption('solve this near to the best'))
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
  const size = path.startsWith('city:') && citySizeOf(path.slice('city:'.length))
  const [line, signal] = [new ProgressLine(), stopSignal()]
  const memory = new StepFile(out)
  if (fresh) memory.forget()
  const steps = { finished: 0, recalled: 0 }
  line.show(t('cli.progress.reading'))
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
      signal,
      onProgress: ({ done, total, step, detail }) =>
        line.show(t('cli.progress.step', { number: done + 1, total, step }), detail),
      onStep({ isRecalled }) {
        steps.finished++
        if (isRecalled) steps.recalled++
      },
    },
  )
    .catch((error: unknown) => {
      if (!(error instanceof JobStopped)) throw error
      throw new InputError(msg('cli.study.stopped', { finished: steps.finished, fresh }))
    })
    .finally(() => line.clear())
  const written = await writeStudyFolder(out, result)
  console.log(
    paragraphs(summariseStudy(result), steps.recalled > 0 ? `${t('cli.study.recalled', steps)}\n${written}` : written),
  )
}

/** Gives the line that says what was written. */
export async function writeStudyFolder(folder: string, result: StudyResult): Promise<string> {
  const { files } = await writeStudy({ result, folder })
  return wrote(
    files.map(({ name }) => name),
    folder,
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
  const answer = headlines.map((headline) => wrap(headline)).join('\n')
  return paragraphs(wrap(question), answer, ...main, listUnder(t('cli.warnings'), warnings))
}
