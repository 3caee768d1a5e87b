// The entry of the thread in which models run and their files are read and written.
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import { workerData } from 'node:worker_threads';

import { buffersIn } from '../core/worker/buffers.js';
import type { Watcher } from '../core/worker/progress.js';
import { type JobResult, serveJobs } from '../core/worker/serve.js';
import { loadHdf5 } from '../formats/hdf5.js';
import { simulatorOf } from '../simulators/index.js';
import type { Job } from './jobs.js';
import { saveRecord } from './output.js';
import type { CommandWork } from './start-thread.js';
import { runModel } from './time-loop.js';

async function perform(job: Job, watcher: Watcher): Promise<JobResult> {
  switch (job.kind) {
    case 'run': {
      const { source, settings } = job;
      const model =
        'model' in source
          ? source.model
          : await (await import('../simulators/load.js')).loadAnyModel(source);
      const { record, error } = await runModel(model, settings, watcher);
      return { value: record, error, transfer: [...buffersIn(record)] };
    }
    case 'read': {
      const layoutOf = async (kind: string) => (await simulatorOf(kind)).file;
      const record = await (
        await import('../simulators/read-file.js')
      ).readRecord(job.path, layoutOf, job.format);
      return { value: record, transfer: [...buffersIn(record)] };
    }
    case 'save':
      await saveRecord(job.path, job.record);
      return {};
  }
}

serveJobs(perform);

const { forCommand } = workerData as { forCommand?: CommandWork };
if (forCommand === 'read' || forCommand === 'read and run') {
  // V8's flags hold for the whole process, which only the command may call its own. They are set
  // this late because, once one has changed, Node compiles its own modules without their cache.
  const { setFlagsFromString } = createRequire(import.meta.url)('node:v8') as typeof V8;
  // A later V8 may drop a flag, and would say so on standard error.
  if (parseInt(process.versions.v8) <= 13) {
    // Check only the functions of HDF5 that are called, and optimise only those that work hard.
    setFlagsFromString('--wasm-lazy-validation');
    // Optimising takes some 15 MB that are never given back, and a plain read does not repay it.
    setFlagsFromString(`--wasm-tiering-budget=${forCommand === 'read' ? 2e9 : 1e8}`);
    // A young generation that stays small is swept often, and the dead buffers go with it.
    if (forCommand === 'read') setFlagsFromString('--semi-space-growth-factor=1');
  }
  // A failure to load is met again, and reported, by the job.
  loadHdf5().catch(() => undefined);
}
