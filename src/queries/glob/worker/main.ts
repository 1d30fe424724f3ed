// The thread for globs that may backtrack. The build bundles this file and fast-glob into a string, `code.js`. It is
// not part of the disk workers' script, which would then be slower to start.
import { parentPort } from 'node:worker_threads';
import fastGlob from 'fast-glob';
import { QUESTIONS, type GlobNode, type Question } from '../snapshot-fs.ts';

export interface Request {
  readonly question: Question;
  readonly patterns: string[];
  readonly nodes: readonly GlobNode[];
}

export interface Answer {
  /** One for each node. */
  readonly answers: readonly boolean[];
  readonly spentMs: number;
}

function replyTo({ question, patterns, nodes }: Request): Answer {
  const started = performance.now();
  const found = new Set(QUESTIONS[question](fastGlob, patterns, nodes));
  return { answers: nodes.map((node) => found.has(node)), spentMs: performance.now() - started };
}

parentPort?.on('message', (request: Request) => parentPort?.postMessage(replyTo(request)));
parentPort?.postMessage('ready');
