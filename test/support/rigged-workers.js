// Real workers that a test can watch and disturb. To use them, a test file starts with:
//   vi.mock('node:worker_threads', async (load) => (await import('../support/rigged-workers.js')).rig(await load()));

/** Shared with every worker. */
const dials = new Int32Array(new SharedArrayBuffer(16));
const [OPENS, HANGING, CLOCK_AHEAD_MS, CRAWLING] = [0, 1, 2, 3];

/** Runs in each worker before the product's code. The names in a path choose how its disk behaves. */
function preamble(require, [OPENS, HANGING, CLOCK_AHEAD_MS, CRAWLING]) {
  const fs = require('node:fs');
  const dials = require('node:worker_threads').workerData;
  const { lstatSync, openSync, readdirSync, statfsSync } = fs;
  const { now } = Date;
  Date.now = () => now() + Atomics.load(dials, CLOCK_AHEAD_MS);
  fs.openSync = (path, ...rest) => {
    Atomics.add(dials, OPENS, 1);
    if (String(path).includes('crawls')) Atomics.wait(dials, CRAWLING, 1, 2);
    return openSync(path, ...rest);
  };
  fs.statfsSync = (path) => (String(path).includes('on-a-server') ? { type: 0x6969 } : statfsSync(path));
  fs.lstatSync = (path, options) => {
    const stats = lstatSync(path, options);
    return String(path).endsWith('.mounted') && !options ? Object.assign(stats, { dev: 77 }) : stats;
  };
  fs.readdirSync = (path, options) => {
    if (String(path).endsWith('hangs')) Atomics.wait(dials, HANGING, 1);
    if (String(path).endsWith('kills')) process.exit(1);
    const asLink = { isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true };
    return readdirSync(path, options).map((entry) =>
      entry.name.startsWith('placeholder') ? { ...asLink, name: entry.name } : entry,
    );
  };
}

export const workers = {
  /** Those that have not ended. */
  alive: new Set(),
  /** The task of every job that was sent. */
  tasks: [],
  /** How many jobs a live worker has yet to answer. */
  unanswered: 0,
  /** How many files they have opened. */
  get opens() {
    return Atomics.load(dials, OPENS);
  },
  /** Whether listing a folder named `hangs` blocks. */
  set hanging(isOn) {
    Atomics.store(dials, HANGING, Number(isOn));
    Atomics.notify(dials, HANGING);
  },
  /** Whether opening a file below a folder named `crawls` takes 2 ms. */
  set crawling(isOn) {
    Atomics.store(dials, CRAWLING, Number(isOn));
  },
  /** Makes every file look older to them. */
  set clockAheadMs(ms) {
    Atomics.store(dials, CLOCK_AHEAD_MS, ms);
  },
};

export function rig(threads) {
  class Worker extends threads.Worker {
    constructor(code, options) {
      // A call runs patterns that may backtrack on a thread of its own.
      if (options.workerData) return new threads.Worker(code, options);
      super(`(${preamble})(require, [${[OPENS, HANGING, CLOCK_AHEAD_MS, CRAWLING]}]);${code}`, {
        ...options,
        workerData: dials,
      });
      workers.alive.add(this);
      this.on('exit', () => {
        workers.alive.delete(this);
        this.#count(-this.#jobs);
      });
      this.on('message', (message) => Array.isArray(message) && this.#count(-1));
    }

    #jobs = 0;

    #count(change) {
      this.#jobs += change;
      workers.unanswered += change;
    }

    postMessage(job) {
      workers.tasks.push(job.task);
      this.#count(1);
      super.postMessage(job);
    }
  }
  return { ...threads, Worker };
}
