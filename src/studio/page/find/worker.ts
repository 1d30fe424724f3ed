// Runs in a Worker, the one place where a pattern that backtracks stalls nobody and can be stopped.
import type { Pattern } from '../../../matching/index.ts';
import type { Matches } from '../model/find.ts';
import { collectMatches } from './collect.ts';

/** Without a text, it is the last one sent. */
export interface Request {
  pattern: Pattern;
  text: string | undefined;
}

export type WorkerMessage = 'started' | Matches;

let text = '';

onmessage = ({ data }: MessageEvent<Request>) => {
  postMessage('started' satisfies WorkerMessage);
  text = data.text ?? text;
  const matches = collectMatches(data.pattern, text);
  postMessage(matches satisfies WorkerMessage, { transfer: [matches.offsets.buffer] });
};
