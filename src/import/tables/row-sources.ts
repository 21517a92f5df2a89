/** The source of each row, and what else is stated of a file's exports. */
import type { ExportFacts } from '../../model/history-blocks'
import { dateSchema } from '../../model/field-schemas'
import { msg } from '../../model/message'
import { fold, quoted } from '../../model/sheet-text'
import type { SheetColumn } from '../mapping/column'
import type { SheetLayout } from '../mapping/guess'
import { MAX_SOURCES } from '../mapping/guess-source'
import type { ProblemLog } from '../problem-log'
import type { RowReader } from './row-reader'

export class RowSources {
  private readonly column: SheetColumn | undefined
  private readonly given: string | undefined
  /** The first spelling of each source, by every spelling and by the folded one. */
  private readonly bySpelling = new Map<string, string>()
  private readonly byFolded = new Map<string, string>()
  areTooMany = false

  constructor(
    private readonly layout: SheetLayout,
    private readonly reader: RowReader,
  ) {
    this.column = layout.found.get('source')
    this.given = reader.mapping.source?.trim()
    if (this.given) this.byFolded.set(fold(this.given), this.given)
  }

  /** The option `source` serves the rows whose column is blank. */
  current(): string | undefined {
    const text = this.column && this.reader.text(this.column)
    if (text === undefined || this.areTooMany) return this.given
    const known = this.bySpelling.get(text)
    if (known !== undefined) return known
    // A copy, as a slice of text keeps alive the whole chunk that it was cut from.
    const own = Buffer.from(text).toString()
    const name = this.byFolded.get(fold(own)) ?? own
    this.bySpelling.set(own, name)
    this.areTooMany = this.byFolded.set(fold(own), name).size > MAX_SOURCES
    return name
  }

  /** Reports what is wrong with them. The mapping overrules the clean form's columns. */
  statedDays(log: ProblemLog): Pick<ExportFacts, 'coversFrom' | 'coversTo'> {
    const [coversFrom, coversTo] = (['covers_from', 'covers_to'] as const).map((name) => {
      const column = this.layout.table.columns.find((other) => other.isNamed(name))
      const given = this.reader.mapping[name]
      if (given !== undefined || !column?.values.length) return given
      const { data } = dateSchema.safeParse(String(column.values[0]).slice(0, 10))
      const fault = msg('row.bad-value', { found: quoted(column.values[0]), wanted: msg('row.wanted-date') })
      if (data === undefined) log.note('error', fault, { column: column.heading })
      return data
    })
    if (coversFrom && coversTo && coversFrom > coversTo) {
      const text = msg('history-file.covers-backwards', { from: coversFrom, to: coversTo })
      log.note('error', { text, option: 'covers_to', example: coversFrom })
    }
    return { ...(coversFrom && { coversFrom }), ...(coversTo && { coversTo }) }
  }

  report(log: ProblemLog): void {
    if (!this.areTooMany) return
    const choices = [{ label: msg('history-file.one-source'), answer: { map: { source: null } } }]
    const text = msg('history-file.too-many-sources', { limit: MAX_SOURCES })
    log.note('question', { text, option: 'map', example: 'source=', choices }, { column: this.column?.heading })
  }
}
