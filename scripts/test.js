// Runs jest on test/ without test/slow/, or with --slow on test/slow/ alone.
// Other arguments go to jest.
import { statusOf, toolPath } from './commands.js';

const args = process.argv.slice(2);
const selection = args.includes('--slow')
  ? ['--roots=<rootDir>/test/slow']
  : ['--testPathIgnorePatterns=/test/slow/'];

process.exitCode = statusOf(process.execPath, [
  '--experimental-vm-modules',
  '--disable-warning=ExperimentalWarning',
  toolPath('jest'),
  ...args.filter((arg) => arg !== '--slow'),
  // Last, because these options take a list and would swallow a path that followed them.
  ...selection,
]);
