// A worker of the pool. It says when it is ready, and then answers each job in order: for its first path, and for as
// many more as fit in one time slice. The build bundles this file into a string, `code.js`.
import { parentPort, workerData } from 'node:worker_threads';
import type { RegexPattern } from '../../../matching/pattern.ts';
import { answererFor, type Request } from '../../../matching/regex/answerer.ts';
import { TASKS, type Job } from './tasks.ts';
import { TimeSlice, unlessItFails } from './time-slice.ts';

function answer({ task, options, root, paths }: Job): unknown[] {
  const slice = new TimeSlice(root);
  const answerFor: (path: string) => unknown = TASKS[task](slice, options as never);
  const answers: unknown[] = [];
  for (const path of paths.split('\0')) {
    answers.push(unlessItFails(() => answerFor(path)));
    if (slice.isOver) break;
  }
  return slice.finish(answers, (timeoutMs) => parentPort?.postMessage(timeoutMs));
}

// Errors are only ever dropped here, and their stacks are most of their cost.
Error.stackTraceLimit = 0;
// The same script serves as the thread of one search's regular expression, which then comes as its data.
const { pattern } = (workerData ?? {}) as { pattern?: RegexPattern };
const replyTo = pattern ? answererFor(pattern) : answer;
parentPort?.on('message', (request: Job & Request) => parentPort?.postMessage(replyTo(request)));
parentPort?.postMessage('ready');
