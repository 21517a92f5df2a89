// Watches a page for text that was never put into words. It reports a console error, which fails the test.
import { SETTING_NAMES } from '../../src/model/settings'
import { FIELDS, HISTORY_FIELDS } from '../../src/model/table-fields'
import { CATALOGUE } from '../../src/text/catalogue'

/** Runs in the page, so it can use nothing from outside itself. */
function reportRawText({ allCodes, settings, columns }) {
  const codes = new Set(allCodes)
  const attributes = ['aria-label', 'title', 'placeholder', 'value', 'data-note']
  const isRaw = (text) =>
    /\[object Object\]|\bundefined\b|\bNaN\b|\{"code":/.test(text) ||
    text.match(/[a-z][\w-]*(\.[\w-]+)+/g)?.some((word) => codes.has(word))
  function hasFileName(text, node) {
    const names = text.match(/\b[a-z]+(_[a-z0-9]+)+\b/g)
    const element = node.nodeType === Node.TEXT_NODE ? node.parentElement : node
    // The guide describes files, and an import shows the headings of the planner's own.
    if (!names || !element?.isConnected || element.closest('.help')) return false
    const showsFile = element.closest('.dialog')?.querySelector('.import-review')
    return names.some((name) =>
      columns.includes(name) ? !showsFile && !text.includes(`"${name}"`) : settings.includes(name),
    )
  }
  const check = (text, node) =>
    text && (isRaw(text) || (node && hasFileName(text, node))) && console.error(`The page shows raw text: ${text}`)
  function visit(node) {
    if (node.nodeType === Node.TEXT_NODE) return check(node.data, node)
    if (['SCRIPT', 'STYLE'].includes(node.nodeName)) return
    for (const name of attributes) check(node.getAttribute?.(name), name !== 'value' && node)
    node.childNodes.forEach(visit)
  }
  new MutationObserver((changes) => {
    for (const { type, target, attributeName, addedNodes } of changes) {
      if (type === 'attributes') check(target.getAttribute(attributeName), attributeName !== 'value' && target)
      else if (type === 'characterData') check(target.data, target)
      else addedNodes.forEach(visit)
    }
  }).observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: attributes })
  visit(document)
}

/**
 * From now on, and after a reload, the page may not show "[object Object]", a message's code, "undefined", "NaN", or
 * a setting or a column by the name that files have for it.
 */
export async function watchForRawText(page) {
  const columns = [FIELDS, HISTORY_FIELDS].flatMap(Object.values).flatMap((fields) => fields.map(({ name }) => name))
  const names = { allCodes: Object.keys(CATALOGUE), settings: SETTING_NAMES, columns }
  await page.addInitScript(reportRawText, names)
  await page.evaluate(reportRawText, names)
}
