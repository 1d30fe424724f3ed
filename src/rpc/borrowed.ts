// Both sides over a host's own vscode-jsonrpc connection, which does all the work of the protocol itself.
import { messageOf } from '../api/errors.ts';
import { isBytes, toBase64 } from './bytes.ts';
import type { MessageConnectionLike } from './connection.ts';
import type { ResultOrError, ReplyError } from './messages.ts';
import type { OnEnd, Requester } from './requester.ts';
import type { Handlers, Responder } from './responder.ts';

interface CancellationToken {
  readonly isCancellationRequested: boolean;
  onCancellationRequested(listener: () => void): { dispose(): void };
}

/** The library's `ConnectionErrors.AlreadyListening`. */
const ALREADY_LISTENING = 3;
/** Its `ConnectionErrors` `Closed` and `Disposed`, and its `ErrorCodes` `MessageWriteError` and `PendingResponseRejected`. */
const DISCONNECTED = [1, 2, -32099, -32097];

function listen(rpc: MessageConnectionLike, onEnd: () => void): void {
  rpc.onClose(() => onEnd());
  rpc.onDispose(() => onEnd());
  try {
    rpc.listen();
  } catch (error) {
    if ((error as ReplyError).code !== ALREADY_LISTENING) queueMicrotask(onEnd);
  }
}

export function borrowedRequester(rpc: MessageConnectionLike, onEnd: OnEnd): Requester {
  listen(rpc, onEnd);
  return {
    send(method, params, settle) {
      let cancel: (() => void) | undefined;
      const token: CancellationToken = {
        isCancellationRequested: false,
        onCancellationRequested(listener) {
          cancel = listener;
          return { dispose: () => (cancel = undefined) };
        },
      };
      new Promise((resolve) => resolve(rpc.sendRequest(method, params, token))).then(
        (result) => settle({ result }),
        (error: unknown) =>
          DISCONNECTED.includes((error as ReplyError).code)
            ? onEnd()
            : settle({ error: error as ReplyError }),
      );
      return () => cancel?.();
    },
    close: () => undefined,
  };
}

/** A connection passes on the code and data of its own error class alone, so the host's copy is needed. */
async function loadErrorMaker(): Promise<(error: ReplyError) => Error> {
  try {
    // webpack warns where this is not installed. `webpackIgnore` would lose the codes in a bundle that has it.
    const { ResponseError } = await import('vscode-jsonrpc');
    return ({ code, message, data }) => new ResponseError(code, message, data);
  } catch (error) {
    return ({ message }) =>
      new Error(`${message} (its code is lost, because vscode-jsonrpc did not load: ${messageOf(error)})`);
  }
}

export function borrowedResponder(rpc: MessageConnectionLike, handlers: Handlers): Responder {
  // The first error may be a shortage of descriptors, and Node remembers an import that failed.
  const errorMaker = loadErrorMaker();
  for (const [method, handle] of handlers) {
    // The library spreads positional parameters, and always puts the token last.
    rpc.onRequest(method, async (...args) => {
      const token = args.pop() as CancellationToken;
      const params = args.length > 1 ? args : args[0];
      const abort = new AbortController();
      if (token.isCancellationRequested) abort.abort();
      else token.onCancellationRequested(() => abort.abort());
      const outcome = await new Promise<ResultOrError>((resolve) => {
        void handle({ params, abort, reply: (given) => Promise.resolve(given).then(resolve) });
      });
      if ('error' in outcome) throw (await errorMaker)(outcome.error);
      return isBytes(outcome.result) ? toBase64(outcome.result) : outcome.result;
    });
  }
  let finish = (): void => undefined;
  const closed = new Promise<void>((resolve) => (finish = resolve));
  listen(rpc, finish);
  return { closed, finish, evict: finish };
}
