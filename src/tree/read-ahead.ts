// Gathers the folders that a large scan has to list, and has the source's workers list them in batches.
import type { Call } from '../source/call.ts';
import { LARGE_JOB } from '../source/large-job.ts';
import type { SourceEntry } from '../source/port.ts';
import type { Reader } from '../source/reader.ts';
import type { Listing } from '../source/shortcuts.ts';

const FOLDERS_PER_BATCH = 32;
const BATCHES_IN_FLIGHT = 4;

interface Wanted {
  readonly path: string;
  readonly settle: (listing: Listing | undefined) => void;
}

export class ReadAhead {
  readonly #reader: Reader;
  readonly #call: Call;
  readonly #statFirst: boolean;
  readonly #wanted: Wanted[] = [];
  #foldersFound = 0;
  #inFlight = 0;

  constructor(reader: Reader, call: Call, statFirst: boolean) {
    this.#reader = reader;
    this.#call = call;
    this.#statFirst = statFirst;
  }

  /** Counts folders as soon as their parent names them, so that a large project shows its size early. */
  expect(entries: readonly SourceEntry[]): void {
    for (const { kind } of entries) if (kind === 'directory') this.#foldersFound++;
  }

  /** `undefined` leaves the folder to single calls: no worker is ready, or something is amiss. */
  list(path: string): Promise<Listing | undefined> | undefined {
    if (!this.#reader.hasWorkers(this.#foldersFound >= LARGE_JOB.foldersToList)) return undefined;
    return new Promise((settle) => {
      this.#wanted.push({ path, settle });
      if (this.#inFlight < BATCHES_IN_FLIGHT) void this.#send();
    });
  }

  async #send(): Promise<void> {
    this.#inFlight++;
    // The folder's siblings are asked for in the same breath.
    await Promise.resolve();
    while (this.#wanted.length > 0) {
      const share = Math.ceil(this.#wanted.length / BATCHES_IN_FLIGHT);
      const batch = this.#wanted.splice(0, Math.min(share, FOLDERS_PER_BATCH));
      const paths = batch.map(({ path }) => path);
      const answers = await this.#reader
        .shortcut(this.#call, (disk, own) => disk.listSome(paths, this.#statFirst, own))
        .catch(() => undefined);
      const listings = answers ?? paths.map(() => undefined);
      for (const [index, listing] of listings.entries()) batch[index]?.settle(listing);
      this.#wanted.unshift(...batch.slice(listings.length));
    }
    this.#inFlight--;
  }
}
