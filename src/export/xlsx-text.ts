/** Text as write-excel-file must be given it, for a spreadsheet to show it unchanged. */
export function escapeText(text: string): string {
  // The library looks strings up in a plain object, where it would find `constructor`. It drops the NUL on writing.
  if (text in Object.prototype) return `${text}\0`
  // XLSX reads `_x0041_` as "A", unless the first underscore is itself escaped.
  return text.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
}
