// The notes of a study's runs.

/** Notes are alike if their first sentences differ only in numbers, and in units of time or length. */
function wordingOf(note: string): string {
  return note
    .split(/\. (?=[A-Z])/)[0]
    .replace(/[-+]?\d[\d.]*(e[-+]?\d+)?( (yr|ky|My|ka|Ma|k?m)\b)?/g, '#');
}

/** Leaves out those like the notes of the study's own model, which it gives once. */
export function notesBeyond(notes: readonly string[], ofModel: readonly string[]): string[] {
  const given = new Set(ofModel.map(wordingOf));
  return notes.filter((note) => !given.has(wordingOf(note)));
}

/** The warnings of an ensemble's runs. Those that are alike are counted as one. */
export class RunNotes {
  readonly #kinds = new Map<string, { run: number; note: string; count: number }>();

  add(run: number, note: string): void {
    const wording = wordingOf(note);
    const kind = this.#kinds.get(wording) ?? { run, note, count: 0 };
    kind.count++;
    this.#kinds.set(wording, kind);
  }

  warnings(runs: number): string[] {
    return Array.from(
      this.#kinds.values(),
      ({ run, note, count }) =>
        `${count} of ${runs} runs have a note like this one, of run ${run}: ${note}`,
    );
  }
}
