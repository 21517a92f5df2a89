// `node age.mjs FILE RUNS`, on Node 22 or later: makes a workspace with one import of history and one approved run look
// as it would after years of Fridays, which would take hours to plan. Each week of history becomes an import of its own,
// the run is copied until there are RUNS, and each earlier week gets an approval with the run's orders, all done.
import Sqlite from 'better-sqlite3'

const [path, runs] = [process.argv[2], Number(process.argv[3])]
const db = new Sqlite(path, { fileMustExist: true })
const column = (sql) => db.prepare(sql).pluck().all()

/** Copies the rows that match, with some columns given as SQL. Gives the last new row's id. */
function copy(table, where, changes) {
  const values = column(`SELECT name FROM pragma_table_info('${table}')`).map((name) => changes[name] ?? name)
  return db.prepare(`INSERT INTO ${table} SELECT ${values} FROM ${table} WHERE ${where}`).run().lastInsertRowid
}

function importWeekByWeek() {
  const [whole] = column(`SELECT id FROM imports WHERE kind = 'history'`)
  const blocks = column('SELECT block_id FROM import_blocks ORDER BY block_id')
  for (const [week, block] of blocks.entries()) {
    const day = (offset) => `date(first_day, '+${7 * week + offset} days')`
    const id = copy('imports', `id = ${whole}`, { id: 'NULL', first_day: day(0), last_day: `min(last_day, ${day(6)})` })
    db.exec(`UPDATE import_blocks SET import_id = ${id} WHERE block_id = ${block}`)
  }
  db.exec(`
    DELETE FROM imports WHERE id = ${whole};
    UPDATE runs SET inputs = json_set(inputs, '$.importIds',
      json((SELECT json_group_array(id) FROM imports WHERE kind = 'history')))`)
  return blocks.length
}

function copyRun() {
  const id = copy('runs', 'id = 1', { id: 'NULL' })
  for (const table of ['run_tables', 'run_details']) copy(table, 'run_id = 1', { run_id: id })
  return id
}

function approveEarlier(runId, weeksAgo) {
  const earlier = (name) => `strftime('%FT%H:%M:%fZ', ${name}, '-${7 * weeksAgo} days')`
  const week = `date(week, '-${7 * weeksAgo} days')`
  const id = copy('approvals', 'run_id = 1', { id: 'NULL', run_id: runId, week, approved_at: earlier('approved_at') })
  const [last] = column('SELECT max(number) FROM orders')
  const done = { status: `'done'`, moved: 'modules', marked_at: earlier(`'now', '+1 day'`), closed_at_entry: 0 }
  copy('orders', 'approval_id = 1', { number: `number + ${last}`, approval_id: id, ...done })
}

db.transaction(() => {
  const weeks = importWeekByWeek()
  for (let copies = 1; copies < runs; copies++) {
    const runId = copyRun()
    if (copies < weeks) approveEarlier(runId, copies)
  }
})()
db.close()
