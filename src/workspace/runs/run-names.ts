const MAX_NAME_LENGTH = 200

/** A run's name with something said after it, cut so that the whole can still be saved as a name. */
export function withRemark(name: string, remark: string): string {
  return `${name.slice(0, MAX_NAME_LENGTH - remark.length - 2)}, ${remark}`
}
