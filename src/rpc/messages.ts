// Decides whether a body is a JSON-RPC message. vscode-jsonrpc drops the others without a word to their sender.
import { ErrorCodes, Message } from 'vscode-jsonrpc';
import { messageOf } from '../api/errors.ts';

type RequestId = string | number;

/** Why a message was turned away, as the error reply will say it. */
export interface Refusal {
  id: RequestId | null;
  code: number;
  message: string;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

const isId = (value: unknown): value is RequestId => typeof value === 'string' || typeof value === 'number';

function findProblem(value: unknown): string | undefined {
  if (Array.isArray(value)) return 'Batches are not supported: send one request a message';
  if (typeof value !== 'object' || value === null) return 'A message must be a JSON object';
  const { jsonrpc, method, params } = value as { jsonrpc?: unknown; method?: unknown; params?: unknown };
  const message = value as Message;
  if (jsonrpc !== '2.0') return 'A message must have "jsonrpc": "2.0"';
  if (method === '$/cancelRequest' && !isId((params as { id?: unknown } | null | undefined)?.id)) {
    return '$/cancelRequest needs the id of the request to cancel';
  }
  if (Message.isRequest(message) || Message.isNotification(message) || Message.isResponse(message)) return;
  return 'A request needs a string as its "method", and a string or a number as its "id"';
}

export function parseMessage(body: Uint8Array | string): { message: Message } | { refusal: Refusal } {
  let value: unknown;
  try {
    value = JSON.parse(typeof body === 'string' ? body : utf8.decode(body));
  } catch (error) {
    const message = `The message is not JSON in UTF-8: ${messageOf(error)}`;
    return { refusal: { id: null, code: ErrorCodes.ParseError, message } };
  }
  const problem = findProblem(value);
  if (problem === undefined) return { message: value as Message };
  const id = (value as { id?: unknown } | null)?.id;
  return { refusal: { id: isId(id) ? id : null, code: ErrorCodes.InvalidRequest, message: problem } };
}
