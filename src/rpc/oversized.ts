// Refuses a message that is too large to store. A client waits for ever on a refusal that does not carry its id.
import type { SkippedBody } from './framing.ts';
import { MemberScanner } from './members.ts';
import { ERROR_NUMBER, parseId, refusal, type Refusal } from './messages.ts';

/** A header may promise a body that never comes, and its sender must hear of the mistake too. */
const STALL_TIMEOUT_MS = 1000;
/** Scanning holds the event loop, and a WebSocket or a port delivers a body in one part. */
const MAX_SCANNED_PART = 4 * 1024 * 1024;

/** Calls `refuse` as soon as the body shows its id, else at its end, and never for a notification. */
export function refuseOversized(problem: string, refuse: (reply: Refusal) => void): SkippedBody {
  const scanner = new MemberScanner();
  const { found } = scanner;
  let isScanning = true;
  let hasReplied = false;
  const reply = (): void => {
    hasReplied = true;
    refuse(refusal(parseId(found.id), ERROR_NUMBER.invalidRequest, problem));
  };
  let timer = setTimeout(reply, STALL_TIMEOUT_MS);
  return {
    push(part) {
      clearTimeout(timer);
      if (!isScanning) return;
      scanner.push(part.subarray(0, MAX_SCANNED_PART));
      isScanning = found.id === undefined && part.length <= MAX_SCANNED_PART;
      if (!isScanning) reply();
      else if (!hasReplied) timer = setTimeout(reply, STALL_TIMEOUT_MS);
    },
    end() {
      clearTimeout(timer);
      const isNotification = found.method !== undefined && scanner.isAtEnd;
      if (!hasReplied && !isNotification) reply();
    },
  };
}
