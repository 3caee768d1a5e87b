#!/usr/bin/env node
import { WorkerThread } from '../run/worker-thread.js';

// Loading HDF5 is the longest part of start-up, so it goes on while the arguments and model are read.
if (process.argv[2] === 'run') WorkerThread.startForCommand();
await import('./program.js');
