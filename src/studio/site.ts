// The bundled pages, as a fixed table of routes. No request ever names a file on disk.
import { createHash } from 'node:crypto';
import { createSecret, securityHeaders } from './guard.ts';
import { INSPECTOR_ORIGIN } from './inspection.ts';

export interface Resource {
  headers: Record<string, string>;
  body: string;
}

/** Answers for one path. `host` has passed the guard. */
export type Route = (host: string) => Resource;

export const textResource = (body: string, type = 'text/plain', allowed?: string[]): Resource => ({
  headers: { ...securityHeaders(allowed), 'Content-Type': `${type}; charset=utf-8` },
  body,
});

const CHUNK_URL = /(?<="\.\/(?:chunks\/)?)[\w-]+-[A-Z\d]{8}\.js(?=")/g;

const TYPES = Object.entries({ '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' });

/** The debugging aids that were asked for. */
interface Aids {
  inspect: boolean;
  actors: boolean;
}

export function createSite(
  files: Readonly<Record<string, string>>,
  token: string,
  root: string,
  aids: Aids,
): Map<string, Route> {
  const { 'index.html': template = '', ...assets } = files;
  // The browser keeps a project's tabs under this. Another build of the page may keep them in another form.
  const project = createHash('sha256')
    .update(JSON.stringify([root, assets['studio.js']]))
    .digest('hex');
  const page =
    (script: string, ...allowed: string[]): Route =>
    (host) => {
      // CodeMirror writes its own style element.
      const nonce = createSecret();
      const values: Record<string, string> = {
        token,
        nonce,
        script,
        project,
        inspect: String(aids.inspect),
        actors: String(aids.actors),
      };
      const html = template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => values[name] ?? '');
      return textResource(html, 'text/html', [
        "script-src 'self'",
        `style-src 'self' 'nonce-${nonce}'`,
        "img-src 'self'",
        `connect-src ws://${host}`,
        ...allowed,
      ]);
    };

  const routes = new Map([['/', page('studio.js', 'worker-src blob:', 'trusted-types find-worker')]]);
  for (const [name, text] of Object.entries(assets)) {
    // Scripts import their chunks by relative URL, which would leave the token behind.
    const body = text.replace(CHUNK_URL, `$&?token=${token}`);
    const type = TYPES.find(([ending]) => name.endsWith(ending))?.[1];
    routes.set(`/${name}`, () => textResource(body, type));
  }
  if (aids.inspect) routes.set('/inspector', page('inspector.js', `frame-src ${INSPECTOR_ORIGIN}`));
  else routes.delete('/inspector.js');
  return routes;
}
