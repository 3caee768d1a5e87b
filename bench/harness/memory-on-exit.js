// Preloaded into the command, to learn its peak memory.
import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

import { peakBytes } from './memory.js';

if (isMainThread) {
  process.on('exit', () => writeFileSync(process.env.BENCH_MEMORY_FILE, String(peakBytes())));
}
