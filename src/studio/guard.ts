// Who may talk to the server. Any web page and any local user can reach a loopback port, so reaching it proves
// nothing: the token keeps out those who were not given the URL, and Host and Origin keep out other sites.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const createSecret = (): string => randomBytes(24).toString('hex');

type Verdict = { host: string; path: string } | { refusal: string };

function isToken(given: string | null, token: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

export const queryOf = ({ url = '' }: IncomingMessage): URLSearchParams =>
  new URLSearchParams(url.split('?')[1]);

export function admit(request: IncomingMessage, token: string): Verdict {
  const { host = '', origin } = request.headers;
  // Through URL, which leaves out port 80 as browsers do.
  const ownHosts = ['127.0.0.1', 'localhost'].map(
    (name) => new URL(`http://${name}:${request.socket.localPort ?? 0}`).host,
  );
  if (!ownHosts.includes(host)) return { refusal: `Studio answers only as ${ownHosts.join(' or ')}.` };
  // Browsers always name the origin of a WebSocket. Other programs name none, and still need the token.
  if (origin !== undefined && origin !== `http://${host}`)
    return { refusal: 'Studio answers only its own page.' };
  const [path = ''] = (request.url ?? '').split('?');
  if (!isToken(queryOf(request).get('token'), token)) {
    return {
      refusal:
        'The token is missing or out of date. Each start of Studio makes a new one, so reloading does not help.\n' +
        'Open the URL that "prometeu-vfs studio" printed last. If it shows the same project, your tabs come back there.',
    };
  }
  return { host, path };
}

/** The headers of every response. `allowed` adds to a policy that permits nothing. */
export const securityHeaders = (allowed: readonly string[] = []): Record<string, string> => ({
  'Content-Security-Policy': [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    ...allowed,
  ].join('; '),
  'Cache-Control': 'no-store',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // The page's URL holds the token.
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
});
