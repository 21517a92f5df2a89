import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { readTable, ROW_SEPARATOR, type ReadRequest, type TableRead } from '../../jobs/commands/read'
import { expectationIn } from '../../model/accepts'
import {
  COLUMN_USES,
  ROW_USES,
  DIRECTIONS,
  inputErrorOf,
  mappingSchema,
  NETWORK_TABLES,
  type Mapping,
} from '../../model/import-mapping'
import type { GivenSettings } from '../../model/settings'
import { t, worded } from '../../text/say'
import { setOption } from '../options'

interface Flags extends Pick<Mapping, 'map' | 'rows'>, Readonly<Record<string, unknown>> {
  readonly as?: ReadRequest['table']
  readonly case?: string
  readonly set?: GivenSettings
  readonly direction?: Mapping['directions']
  readonly column?: Mapping['columns']
}

const CHUNK_LENGTH = 1 << 15

/** The options of a mapping that take one value, each with a name for that value and its help. The schema gives the rest. */
const MAPPING_FLAGS = {
  date_order: ['order', 'day first or month first'],
  crs: ['code', 'the system of projected coordinates, such as EPSG:25832'],
  sheet: ['name', 'the sheet of a workbook, or * for all sheets of one layout'],
  hidden_rows: ['what', 'what to do with the rows that a workbook hides or filters out'],
  shape: ['shape', 'the shape of a history'],
  encoding: ['name', 'the encoding of a text file, such as windows-1252'],
  decimal: ['mark', 'the decimal mark'],
  percent: ['meaning', "what a workbook's factor of 20% is: 0.2 or 1.2"],
  axis_order: ['order', 'the order of two coordinates in one column'],
  time_zone: ['zone', "the depot's zone, to which times in UTC or with an offset are moved"],
  date_system: ['year', 'the year that serial dates count from'],
  year: ['year', 'the year of the earliest date, where dates have none'],
  clock: ['reading', "for times with no hour above 12: as written, or with 1 to 6 o'clock in the afternoon"],
  hour_is: ['edge', "whether a count's time is the start of its hour or the end"],
  totals: ['what', 'for counts by week or month: spread each over its days, or keep it on one day'],
  bad_rows: ['n', 'skip up to this many rows of a history that cannot be read'],
  counts: ['kind', 'whether each count stands alone, or is the reading of a counter that runs on'],
  length_unit: ['unit', "the unit of a parcel's length, width and height"],
  unknown_hubs: ['what', 'go on though most rows are of hubs that are not in the list'],
  repeats: ['what', 'whether rows that seem to be there twice count once'],
  positions: ['reading', 'go on though positions look rounded or swapped'],
  source: ['name', 'the carrier or system that a history comes from'],
  covers_from: ['date', 'the first whole day that a history covers'],
  covers_to: ['date', 'the last whole day that a history covers'],
} as const satisfies Partial<Record<keyof Mapping, readonly [string, string]>>

type FlagName = keyof typeof MAPPING_FLAGS
const FLAG_NAMES = Object.keys(MAPPING_FLAGS) as FlagName[]

export function addReadCommand(program: Command): void {
  const command = program
    .command('read')
    .description('show how a spreadsheet is understood: its mapping, rows and problems, as JSON')
    .argument('<file>', 'a CSV, TSV, XLSX, XLS or ODS file')
    .addOption(
      new Option('--as <table>', 'the table that it holds (default: guessed)').choices([...NETWORK_TABLES, 'history']),
    )
    .option('--map <field=Heading>', 'take a field from this column; with no heading, from none (repeatable)', addToMap)
  for (const name of FLAG_NAMES) command.addOption(optionFor(name))
  command
    .option(
      '--direction <word=meaning>',
      `what a word means: ${DIRECTIONS.join(', ')} (repeatable)`,
      meaningsOf(DIRECTIONS, t('mapping.bad-direction-flag')),
    )
    .option(
      '--column <Heading=use>',
      `what a further column is for: ${COLUMN_USES.join(', ')} (repeatable)`,
      meaningsOf(COLUMN_USES, t('column-use.bad-column-flag')),
    )
    .option(
      '--rows <Heading=word=use>',
      'skip or read the rows with this word in this column (repeatable)',
      meaningsOf(ROW_USES, t('column-use.bad-rows-flag')),
    )
    .option('--case <case>', "read the file against this case's hubs and settings")
    .addOption(setOption())
    .action(read)
}

/** A flag takes what import.json takes, where a number has no quotation marks. */
function optionFor(name: FlagName): Option {
  const [valueName, help] = MAPPING_FLAGS[name]
  const schema = mappingSchema.shape[name].unwrap()
  const option = new Option(`--${name.replaceAll('_', '-')} <${valueName}>`, help)
  if ('values' in schema) option.choices([...schema.values].map(String))
  return option.argParser((text) => {
    const asText = schema.safeParse(text)
    const { data, error } = !asText.success && /^\d+$/.test(text) ? schema.safeParse(Number(text)) : asText
    if (!error) return data
    throw new InvalidArgumentError(t('time-file.bad-flag', { wanted: expectationIn(error.issues[0]) }))
  })
}

function addToMap(text: string, map: Mapping['map']): Mapping['map'] {
  const [, field, heading] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (field === undefined) throw new InvalidArgumentError(t('mapping.bad-map-flag'))
  return { ...map, [field.trim()]: heading || null }
}

/** Parses a repeatable flag of the form WORD=MEANING. */
function meaningsOf(meanings: readonly string[], help: string) {
  return (text: string, earlier?: Record<string, string>): Record<string, string> => {
    const [, word, meaning] = /^(.+)=(\w+)$/s.exec(text) ?? []
    if (!meanings.includes(meaning)) throw new InvalidArgumentError(help)
    return { ...earlier, [word]: meaning }
  }
}

async function read(path: string, flags: Flags): Promise<void> {
  const { as: table, case: casePath, set: settings, map, direction: directions, column: columns, rows } = flags
  const options = FLAG_NAMES.map((name) => [name, flags[optionFor(name).attributeName()]])
  const mapping: Mapping = { ...Object.fromEntries(options), map, directions, columns, rows }
  const result = await readTable({ path, table, mapping, casePath, settings })
  await pipeline(Readable.from(jsonOf(result)), process.stdout, { end: false }).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error
    },
  )
  if (!result.isReady) throw inputErrorOf(result.problems)
}

/** A row to a line, in chunks, as a history may have millions. */
function* jsonOf({ table, mapping, exports, rows, problems }: TableRead): Generator<string> {
  const indented = (value: unknown): string => JSON.stringify(value, null, 2).replaceAll('\n', '\n  ')
  yield `{\n  "table": "${table}",\n  "mapping": ${indented(mapping)},\n`
  if (exports) yield `  "exports": ${indented(exports)},\n`
  yield '  "rows": ['
  yield* listed(rows)
  yield '],\n  "problems": ['
  yield* listed(problems.map((problem) => JSON.stringify(worded(problem))))
  yield ']\n}\n'
}

function* listed(items: Iterable<string>): Generator<string> {
  let [text, before] = ['', '\n    ']
  for (const item of items) {
    text += before + item
    before = ROW_SEPARATOR
    if (text.length < CHUNK_LENGTH) continue
    yield text
    text = ''
  }
  if (before.startsWith(',')) yield `${text}\n  `
}
