import { resolve } from 'node:path'
import type { Command } from 'commander'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import { runJob } from '../../jobs/run-job'
import { fromOption, lookaheadOption, seedOption, setOption } from '../options'
import { addRuleOptions, splitRules, type RuleFlags } from '../rule-options'
import { t } from '../../text/say'
import { warn } from '../text'

interface ExportFlags extends RuleFlags {
  readonly out: string
  readonly from?: string
  readonly lookahead: number
  readonly seed: number
  readonly set?: GivenSettings
}

export function addExportCommand(program: Command, launcher: JobLauncher): void {
  const command = program
    .command('export')
    .description("write the first window's extensive form as MPS, for other solvers")
    .argument('<case>', 'a case folder or workbook')
    .requiredOption('--out <file>', 'the .mps file to write')
    .addOption(fromOption())
    .addOption(lookaheadOption())
    .addOption(seedOption())
    .addOption(setOption())
  addRuleOptions(command).action(async (path: string, flags: ExportFlags) => {
    const [rules, { out, set, ...options }] = splitRules(flags)
    const source = { kind: 'folder', path, settings: set, rules } as const
    const { warnings, ...size } = await runJob(launcher, 'exportModel', { ...options, source, file: resolve(out) })
    warn(warnings)
    console.log(t('cli.export.wrote', { path: out, ...size }))
  })
}
