import { rmSync } from 'node:fs';

import { InputError } from '../errors.js';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from '../formats/checkpoint.js';
import { loadHdf5 } from '../formats/hdf5.js';
import type { ColumnSource } from '../formats/result-layers.js';
import { ResultWriter } from '../formats/result-writer.js';
import { StagedFile } from '../formats/staged-file.js';
import { fingerprint } from '../model/fingerprint.js';
import type { Model } from '../model/model.js';
import type { SimulationState } from '../surface/simulation.js';
import { checkpointPath, incompletePath } from './paths.js';
import type { Frame, ModelRecord, RunRecord } from './record.js';

/** The files of one run: its result, its checkpoint, and what it leaves if it stops early. */
export class RunOutput {
  private constructor(
    private readonly fingerprint: string,
    private readonly staged: StagedFile,
    private readonly writer: ResultWriter,
  ) {}

  static async open(path: string, model: Model, record: ModelRecord): Promise<RunOutput> {
    const staged = new StagedFile(path);
    try {
      const identity = fingerprint(model);
      return new RunOutput(identity, staged, new ResultWriter(await loadHdf5(), staged, record));
    } catch (error) {
      staged.discard();
      throw error;
    }
  }

  readCheckpoint(): Checkpoint | undefined {
    const file = checkpointPath(this.staged.target);
    const checkpoint = readCheckpoint(file);
    if (checkpoint && checkpoint.fingerprint !== this.fingerprint) {
      throw new InputError(
        'cannot resume: the model, or a file that it reads, has changed since this checkpoint ' +
          'was written. Undo the change, or run without resuming to start again',
        { file },
      );
    }
    return checkpoint;
  }

  writeCheckpoint(state: SimulationState, frames: Frame[]): void {
    const checkpoint = { fingerprint: this.fingerprint, state, frames };
    writeCheckpoint(checkpointPath(this.staged.target), checkpoint);
  }

  append(frame: Frame): void {
    this.writer.append(frame);
  }

  /** Only a complete result takes the place of an earlier one. */
  finish(record: RunRecord, columns: ColumnSource): void {
    const { target } = this.staged;
    this.writer.finish(record, columns);
    if (!record.complete) {
      this.staged.commit(incompletePath(target));
      return;
    }
    this.staged.commit();
    rmSync(incompletePath(target), { force: true });
    rmSync(checkpointPath(target), { force: true });
  }

  /** Removes whatever was not finished. */
  close(): void {
    this.writer.abandon();
    this.staged.discard();
  }
}

export async function saveResult(
  path: string,
  record: RunRecord,
  columns: ColumnSource,
): Promise<void> {
  const staged = new StagedFile(path);
  let writer: ResultWriter | undefined;
  try {
    writer = new ResultWriter(await loadHdf5(), staged, record.model);
    writer.finish(record, columns);
    staged.commit();
  } finally {
    writer?.abandon();
    staged.discard();
  }
}
