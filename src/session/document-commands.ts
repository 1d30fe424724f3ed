// Sends a party's commands about documents. They are routed by path, so the source's spelling of the path is found
// first. That may take a look at the source, and the commands keep the order of their calls meanwhile.
import type { DocumentClose, DocumentRead, Outcome } from '../../machines/messages.ts';
import { CallOrder } from '../scheduling/call-order.ts';
import { foldSpelling } from '../source/spelling.ts';
import type { Channel } from './channel.ts';
import { isSpelledRight } from './spelling.ts';

/** How long a lookup may hold up the commands for other files. It may be in a folder that never answers. */
export const ORDER_TIMEOUT_MS = 1000;

export type DocumentDraft = Omit<DocumentRead, 'requestId'> | Omit<DocumentClose, 'requestId'>;

export class DocumentCommands {
  readonly #channel: Channel;
  readonly #spell: (path: string) => Promise<string>;
  readonly #order = new CallOrder<string>(ORDER_TIMEOUT_MS);
  /** A burst on one path shares a lookup. */
  readonly #lookups = new Map<string, Promise<string>>();

  constructor(channel: Channel, spell: (path: string) => Promise<string>) {
    this.#channel = channel;
    this.#spell = spell;
  }

  send(draft: DocumentDraft, signal: AbortSignal | undefined): Promise<Outcome> {
    const channel = this.#channel;
    const { path } = draft;
    const file = foldSpelling(path);
    // The order of calls on different files only decides the order of listDocuments, which is settled for an open one.
    const isOpen = !!channel.documents?.has(path);
    const isKnown = isSpelledRight(channel.session.snapshot?.root, channel.documents, path);
    if (isKnown && this.#order.isClear(file, isOpen)) return channel.request(draft, signal);

    const spelling = isKnown ? path : this.#lookUp(path);
    const { ready, leave } = this.#order.enter(file, isOpen);
    const sendInTurn = (proceed: (next: () => Promise<Outcome>) => void): void =>
      void Promise.allSettled([spelling, ready]).then(([spelled]) => {
        proceed(async () => {
          if (spelled.status === 'fulfilled')
            return channel.request({ ...draft, path: spelled.value }, signal);
          // Closing is harmless, whatever state the source is in.
          if (draft.type === 'document.close') return channel.request(draft, signal);
          throw spelled.reason;
        });
        leave();
      });
    return channel.wait(signal, sendInTurn, leave);
  }

  #lookUp(path: string): Promise<string> {
    const lookup = this.#lookups.get(path) ?? this.#spell(path).finally(() => this.#lookups.delete(path));
    this.#lookups.set(path, lookup);
    return lookup;
  }
}
