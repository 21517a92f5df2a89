/** A page of the docs, as the build renders it. */
export interface HelpPage {
  /** Its file's name, by which other pages link to it. */
  readonly name: string
  /** The first has the page's title. */
  readonly sections: readonly HelpSection[]
}

/** A heading and what follows it, up to the next. */
export interface HelpSection {
  readonly anchor: string
  readonly title: string
  readonly depth: number
  readonly html: string
}
