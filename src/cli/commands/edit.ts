import { Option, type Command, type InvalidArgumentError } from 'commander'
import {
  changesTo,
  optionsOf,
  readRealPlanFile,
  signedToday,
  termsOf,
  type AskedMoves,
} from '../../jobs/edits/edit-file'
import { InputError } from '../../model/problems'
import type { GivenSettings } from '../../model/settings'
import type { JobLauncher } from '../../jobs/protocol'
import { PAPERS, type Paper } from '../../model/work-orders'
import { monday, numberBetween, planSeedOption, setOption, threadsOption, wholeNumber } from '../options'
import { summariseEdits } from '../plan-summary'
import { planAndWrite } from '../plan-and-write'

interface EditFlags {
  readonly plan: string
  readonly out: string
  readonly week?: string
  readonly drop?: string[]
  readonly add?: string[]
  readonly change?: string[]
  readonly replan?: boolean
  readonly by?: string
  readonly note?: string
  readonly seed?: number
  readonly timeLimit?: number
  readonly threads?: number
  readonly paper: Paper
  readonly set?: GivenSettings
}

export function addEditCommand(program: Command, launcher: JobLauncher): void {
  program
    .command('edit')
    .description("drop, add or change a plan's moves, price them exactly, and write the edited plan and work orders")
    .argument('<case>', 'the case folder or workbook that the plan was made from')
    .requiredOption('--plan <file>', 'the plan.json to edit, or its folder')
    .requiredOption('--out <folder>', 'where to write')
    .option('--drop <move...>', 'FROM TO: drop this move (repeatable)')
    .option('--add <move...>', 'FROM TO MODULES: add this move (repeatable)')
    .option('--change <move...>', 'FROM TO MODULES: give this move another number of modules (repeatable)')
    .option('--week <date>', "the week of these moves, by its Monday (default: the plan's first)", monday)
    .option('--replan', 'keep the edits, and plan the rest again')
    .option('--by <name>', 'who edited')
    .option('--note <text>', 'why')
    .addOption(planSeedOption())
    .option('--time-limit <seconds>', 'for each window of --replan', numberBetween(0, 1e6))
    .addOption(threadsOption())
    .addOption(new Option('--paper <size>', 'for work-orders.pdf').choices(PAPERS).default(PAPERS[0]))
    .addOption(setOption())
    .action((path: string, flags: EditFlags) => edit(launcher, path, flags))
}

async function edit(launcher: JobLauncher, path: string, flags: EditFlags): Promise<void> {
  const { out, paper, set, week, replan = false, threads } = flags
  const asked = {
    drop: movesIn('drop', flags.drop),
    change: movesIn('change', flags.change),
    add: movesIn('add', flags.add),
  }
  const file = await readRealPlanFile(flags.plan)
  const changes = changesTo(file.plan, week, asked, signedToday(flags.by, flags.note))
  if (changes.length === 0 && !(replan && file.plan.edits?.length)) {
    throw new InputError('Say what to edit, with --drop FROM TO, --add FROM TO MODULES or --change FROM TO MODULES.')
  }
  const made = optionsOf(file)
  const options = { ...made, seed: flags.seed ?? made.seed, timeLimitSeconds: flags.timeLimit, threads }
  const terms = termsOf(flags.plan, file.input)
  const request = { options, edit: { plan: file.plan, changes, replans: replan } }
  await planAndWrite(
    launcher,
    {
      path,
      out,
      paper,
      rules: terms.rules,
      derived: terms.derived,
      set: { ...terms.set, ...set },
      addendum: (plan) => summariseEdits(plan, file.plan),
    },
    request,
  )
}

/** Ids may hold any character, so they are words of their own. */
function movesIn(flag: keyof AskedMoves, words: readonly string[] = []): AskedMoves[typeof flag] {
  const size = flag === 'drop' ? 2 : 3
  const form = `--${flag} takes FROM TO${flag === 'drop' ? '' : ' MODULES'}`
  if (words.length % size !== 0) throw new InputError(`${form}, but got: ${words.join(' ')}`)
  return Array.from({ length: words.length / size }, (_, move) => {
    const [from, to, modules] = words.slice(move * size, (move + 1) * size)
    try {
      return { from, to, modules: flag === 'drop' ? 0 : wholeNumber(1, 1e6)(modules) }
    } catch (error) {
      throw new InputError(`${form}, but MODULES is "${modules}". ${(error as InvalidArgumentError).message}`)
    }
  })
}
