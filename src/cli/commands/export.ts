import { resolve } from 'node:path'
import type { Command } from 'commander'
import type { JobLauncher } from '../../jobs/protocol'
import { runJob } from '../../jobs/run-job'
import { t } from '../../text/say'
import { OPTION, setOption, type SharedFlags } from '../options'
import { addRuleOptions, splitRules, type RuleFlags } from '../rule-options'
import { warn } from '../text'

type ExportFlags = Pick<SharedFlags, 'out' | 'from' | 'lookahead' | 'seed' | 'set'> & RuleFlags

export function addExportCommand(program: Command, launcher: JobLauncher): void {
  const command = program
    .command('export')
    .description("write the first window's extensive form as MPS, for other solvers")
    .argument('<case>', 'a case folder or workbook')
    .requiredOption('--out <file>', 'the .mps file to write')
    .addOption(OPTION.from)
    .addOption(OPTION.lookahead)
    .addOption(OPTION.seed)
    .addOption(setOption())
  addRuleOptions(command).action(async (path: string, flags: ExportFlags) => {
    const [rules, { out, set, ...options }] = splitRules(flags)
    const source = { kind: 'folder', path, settings: set, rules } as const
    const { warnings, ...size } = await runJob(launcher, 'exportModel', { ...options, source, file: resolve(out) })
    warn(warnings)
    console.log(t('cli.export.wrote', { path: out, ...size }))
  })
}
