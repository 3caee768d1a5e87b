#!/usr/bin/env node
import { type CommandWork, startJobThread } from '../run/start-thread.js';

function workOf([command, ...rest]: string[]): CommandWork | undefined {
  if (command === 'export') return 'read';
  if (command !== 'run' && command !== 'bury') return undefined;
  return rest.some((argument) => /^--from\b/.test(argument)) ? 'read and run' : 'run';
}

// A thread takes as long to start as the program takes to load and read a model, so they overlap.
const work = workOf(process.argv.slice(2));
const thread = work && startJobThread(work);
(await import('./program.js')).main(thread);
