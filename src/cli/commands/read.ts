import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { InvalidArgumentError, Option, type Command } from 'commander'
import { readTable, type ReadRequest, type TableRead } from '../../jobs/commands/read'
import { FILE_SHAPES, inputErrorOf, NETWORK_TABLES, type Mapping } from '../../model/import-mapping'
import type { GivenSettings } from '../../model/settings'
import { t, worded } from '../../text/say'
import { setOption } from '../options'

interface Flags extends Pick<Mapping, 'map' | 'shape' | 'sheet' | 'encoding' | 'decimal' | 'percent' | 'crs'> {
  readonly as?: ReadRequest['table']
  readonly case?: string
  readonly set?: GivenSettings
  readonly dateOrder?: Mapping['date_order']
  readonly dateSystem?: string
  readonly timeZone?: string
  readonly direction?: Mapping['directions']
  readonly axisOrder?: Mapping['axis_order']
}

const CHUNK_LENGTH = 1 << 16

export function addReadCommand(program: Command): void {
  program
    .command('read')
    .description('show how a spreadsheet is understood: its mapping, rows and problems, as JSON')
    .argument('<file>', 'a CSV, TSV, XLSX, XLS or ODS file')
    .addOption(
      new Option('--as <table>', 'the table that it holds (default: guessed)').choices([...NETWORK_TABLES, 'history']),
    )
    .option('--map <field=Heading>', 'take a field from this column; with no heading, from none (repeatable)', addToMap)
    .addOption(new Option('--date-order <order>', 'day first or month first').choices(['dmy', 'mdy']))
    .option('--crs <code>', 'the system of projected coordinates, such as EPSG:25832')
    .option('--sheet <name>', 'the sheet of a workbook')
    .addOption(new Option('--shape <shape>', 'the shape of a history').choices(FILE_SHAPES))
    .option('--encoding <name>', 'the encoding of a text file, such as windows-1252')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .addOption(
      new Option('--percent <meaning>', "what a workbook's factor of 20% is: 0.2 or 1.2").choices(['share', 'change']),
    )
    .addOption(
      new Option('--axis-order <order>', 'the order of two coordinates in one column').choices(['latlon', 'lonlat']),
    )
    .option('--time-zone <zone>', "the depot's zone, to which times with an offset are moved")
    .addOption(new Option('--date-system <year>', 'the year that serial dates count from').choices(['1900', '1904']))
    .option(
      '--direction <word=meaning>',
      'take a word for pickup or delivery, or skip its rows (repeatable)',
      addToDirections,
    )
    .option('--case <case>', "read the file against this case's hubs and settings")
    .addOption(setOption())
    .action(read)
}

function addToMap(text: string, map: Mapping['map']): Mapping['map'] {
  const [, field, heading] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (field === undefined) throw new InvalidArgumentError(t('mapping.bad-map-flag'))
  return { ...map, [field.trim()]: heading || null }
}

function addToDirections(text: string, directions: Mapping['directions']): Mapping['directions'] {
  const [, word, meaning] = /^(.+)=(pickup|delivery|skip)$/s.exec(text) ?? []
  if (word === undefined) throw new InvalidArgumentError(t('mapping.bad-direction-flag'))
  return { ...directions, [word]: meaning as 'pickup' | 'delivery' | 'skip' }
}

async function read(path: string, flags: Flags): Promise<void> {
  const {
    as: table,
    case: casePath,
    set: settings,
    dateOrder,
    dateSystem,
    timeZone,
    axisOrder,
    direction,
    ...sameNames
  } = flags
  const mapping: Mapping = {
    ...sameNames,
    date_order: dateOrder,
    date_system: dateSystem === undefined ? undefined : (Number(dateSystem) as Mapping['date_system']),
    time_zone: timeZone,
    axis_order: axisOrder,
    directions: direction,
  }
  const result = await readTable({ path, table, mapping, casePath, settings })
  await pipeline(Readable.from(jsonOf(result)), process.stdout, { end: false }).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error
    },
  )
  if (!result.isReady) throw inputErrorOf(result.problems)
}

/** A row to a line, in chunks, as a history may have millions. */
function* jsonOf({ table, mapping, rows, problems }: TableRead): Generator<string> {
  const indented = (value: unknown): string => JSON.stringify(value, null, 2).replaceAll('\n', '\n  ')
  yield `{\n  "table": "${table}",\n  "mapping": ${indented(mapping)},\n  "rows": [`
  yield* listed(rows)
  yield '],\n  "problems": ['
  yield* listed(problems.map((problem) => JSON.stringify(worded(problem))))
  yield ']\n}\n'
}

function* listed(items: Iterable<string>): Generator<string> {
  let [text, before] = ['', '\n    ']
  for (const item of items) {
    text += before + item
    before = ',\n    '
    if (text.length < CHUNK_LENGTH) continue
    yield text
    text = ''
  }
  if (before.startsWith(',')) yield `${text}\n  `
}
