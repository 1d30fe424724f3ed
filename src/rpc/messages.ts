// The messages of JSON-RPC 2.0, and the check that a body is one.
import { newTextDecoder } from '../scheduling/web-classes.ts';
import { messageOf } from '../api/errors.ts';
import { isRecord } from '../api/parameters.ts';
import { toUtf8 } from './bytes.ts';
import { MemberScanner } from './members.ts';

export const ERROR_NUMBER = {
  parseError: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internalError: -32603,
  // JSON-RPC has no numbers for these two, so they are the Language Server Protocol's.
  requestCancelled: -32800,
  requestFailed: -32803,
} as const;

export const CANCEL_REQUEST = '$/cancelRequest';

/** An integer that a `number` would round is a `bigint`. */
export type RequestId = string | number | bigint;

export interface ReplyError {
  code: number;
  message: string;
  data?: unknown;
}

export type ResultOrError = { result: unknown } | { error: ReplyError };

/** The id is `null` in the reply to a message whose id is unknown. */
export type ResponseMessage = { id: RequestId | null } & ResultOrError;

/** Without an id it is a notification, which gets no reply. */
export interface Request {
  id?: RequestId;
  method: string;
  params?: unknown;
}

export type Message = Request | ResponseMessage;

/** The reply to a message that is turned away. */
export type Refusal = Extract<ResponseMessage, { error: ReplyError }>;

export const refusal = (id: RequestId | null, code: number, message: string): Refusal => ({
  id,
  error: { code, message },
});

export const unknownMethod = (id: RequestId, method: string): Refusal =>
  refusal(id, ERROR_NUMBER.methodNotFound, `There is no method ${JSON.stringify(method.slice(0, 80))}`);

const utf8 = newTextDecoder({ fatal: true });

const isId = (value: unknown): value is RequestId =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);

const isRounded = (id: unknown): boolean => Number.isInteger(id) && !Number.isSafeInteger(id);

/** The id in `json`, or `null`. */
export function parseId(json = ''): RequestId | null {
  try {
    const id: unknown = JSON.parse(json);
    if (isRounded(id) && /^-?\d+$/.test(json)) return BigInt(json);
    return isId(id) ? id : null;
  } catch {
    return null;
  }
}

const membersOf = (json: Uint8Array | string = ''): MemberScanner['found'] =>
  new MemberScanner().push(typeof json === 'string' ? toUtf8(json) : json).found;

/** Reads the message's id again if JSON.parse has rounded it, and likewise the id that it cancels. */
function restoreIds(value: unknown, body: Uint8Array | string): void {
  const message = Object(value) as { id?: unknown; params?: { id?: unknown } | null };
  if (isRounded(message.id)) message.id = parseId(membersOf(body).id);
  if (message.params && isRounded(message.params.id))
    message.params.id = parseId(membersOf(membersOf(body).params).id);
}

/** vscode-jsonrpc writes absent parameters as `[]` or `[null]`. */
const isEmptyList = (params: unknown): boolean =>
  Array.isArray(params) && params.length <= 1 && (params[0] ?? null) === null;

/** Gives the message, or says what is wrong with it. */
function asMessage(value: unknown): Message | string {
  if (Array.isArray(value)) return 'Batches are not supported: send one request a message';
  if (!isRecord(value)) return 'A message must be a JSON object';
  const { jsonrpc, id, method, params, result, error } = value as Record<string, unknown>;
  // A notification gets no reply, not even to say what is wrong with it.
  if (typeof method === 'string' && id === undefined) return { method, params };
  if (jsonrpc !== '2.0') return 'A message must have "jsonrpc": "2.0"';
  if (typeof method === 'string' && isId(id))
    return { id, method, params: isEmptyList(params) ? undefined : params };
  if (method === undefined && (id === null || isId(id))) {
    if (isRecord(error)) return { id, error: error as ReplyError };
    if (result !== undefined) return { id, result };
  }
  return 'A request needs a string as its "method", and a string or a number as its "id"';
}

export function parseMessage(body: Uint8Array | string): { message: Message } | { refusal: Refusal } {
  let value: unknown;
  try {
    value = JSON.parse(typeof body === 'string' ? body : utf8.decode(body));
  } catch (error) {
    const problem = `The message is not JSON in UTF-8: ${messageOf(error)}`;
    return { refusal: refusal(null, ERROR_NUMBER.parseError, problem) };
  }
  restoreIds(value, body);
  const message = asMessage(value);
  if (typeof message !== 'string') return { message };
  const id = (value as { id?: unknown } | null)?.id;
  return { refusal: refusal(isId(id) ? id : null, ERROR_NUMBER.invalidRequest, message) };
}
