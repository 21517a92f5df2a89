/** Examples that a test cannot run, by how they start, and why. Their commands and flags are still checked. */
export const NOT_RUN = {
  'npm start': 'it opens the app and waits; npm run check:installs runs it',
  'npm test': 'it is what is running',
  'npm run setup': 'npm test has just run it',
  'npm pack': 'it needs the network; npm run check:installs runs it',
  'npm install': 'it needs the network; npm run check:installs runs it',
  'npm run dist': 'it needs the network; npm run check:installs runs it with --dir',
  'npm run check:installs': 'it needs the network, and takes many minutes',
  'npm run reproduce': 'it takes from minutes to hours',
  'npm run bench': 'it takes minutes, and needs an idle machine',
  'hubshift setup': 'it needs the network; npm run check:installs runs it',
  'hubshift serve': 'it waits for Ctrl-C; test/cli/serve.test.ts runs it',
  'hubshift study replay "$HUBSHIFT_DATA': 'its data is not in the repository',
}
