#!/usr/bin/env node
import { startThreadForCommand } from '../run/jobs.js';

// The thread starts, and loads what it will need, while the arguments and the model are read.
const [command, ...rest] = process.argv.slice(2);
if (command === 'run' || command === 'bury') {
  const buildsOnResult = rest.some((argument) => /^--from\b/.test(argument));
  startThreadForCommand(buildsOnResult ? 'read and run' : 'run');
}
if (command === 'export') startThreadForCommand('read');
await import('./program.js');
