declare module 'virtual:help-pages' {
  const pages: readonly import('./help-page').HelpPage[]
  export default pages
}
