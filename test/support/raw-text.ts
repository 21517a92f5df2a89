// Watches a page for text that was never put into words. It reports a console error, which fails the test.
import { CATALOGUE } from '../../src/text/catalogue'

/** Runs in the page, so it can use nothing from outside itself. */
function reportRawText(allCodes) {
  const codes = new Set(allCodes)
  const attributes = ['aria-label', 'title', 'placeholder', 'value', 'data-note']
  const isRaw = (text) =>
    /\[object Object\]|\bundefined\b|\bNaN\b|\{"code":/.test(text) ||
    text.match(/[a-z][\w-]*(\.[\w-]+)+/g)?.some((word) => codes.has(word))
  const check = (text) => text && isRaw(text) && console.error(`The page shows raw text: ${text}`)
  function visit(node) {
    if (node.nodeType === Node.TEXT_NODE) return check(node.data)
    if (['SCRIPT', 'STYLE'].includes(node.nodeName)) return
    for (const name of attributes) check(node.getAttribute?.(name))
    node.childNodes.forEach(visit)
  }
  new MutationObserver((changes) => {
    for (const { type, target, attributeName, addedNodes } of changes) {
      if (type === 'attributes') check(target.getAttribute(attributeName))
      else if (type === 'characterData') check(target.data)
      else addedNodes.forEach(visit)
    }
  }).observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: attributes })
  visit(document)
}

/** From now on, and after a reload, the page may not show "[object Object]", a message's code, "undefined" or "NaN". */
export async function watchForRawText(page) {
  const codes = Object.keys(CATALOGUE)
  await page.addInitScript(reportRawText, codes)
  await page.evaluate(reportRawText, codes)
}
