import nodePath from 'node:path';
import { clone } from '../async/clone.ts';
import type { ProjectInfo, SessionStatus } from '../api/data.ts';
import { configurationOf, type QueryContext } from './context.ts';
import { ignoresCase } from './letter-case.ts';

export async function getProject(context: QueryContext): Promise<ProjectInfo> {
  const { root } = context.project;
  const { manifest, frontend, warnings, isLarge } = await configurationOf(context);
  const rootAliases = context.project.locations.filter((location) => location !== root);
  const given = manifest.status === 'ok' ? manifest.name : undefined;
  return {
    name: given?.trim() ? given : nodePath.basename(root) || root,
    root,
    ...(rootAliases.length > 0 && { rootAliases }),
    // What a manifest holds is frozen, so it is safe to share.
    manifest: isLarge ? { ...manifest } : clone(manifest),
    frontend: clone(frontend),
    ...(warnings.length > 0 && { warnings: [...warnings] }),
    ...((await ignoresCase(context)) && { ignoresCase: true }),
  };
}

export const getStatus = ({
  project,
  snapshot,
  revision,
  scanFailure,
  documents,
}: QueryContext): SessionStatus => ({
  state: snapshot || scanFailure ? 'ready' : 'scanning',
  scannedEntries: snapshot?.entryCount ?? project.progress.scannedEntries,
  openDocuments: documents.all().length,
  ...(snapshot && { revision }),
  ...(scanFailure && { error: { code: scanFailure.code, message: scanFailure.message } }),
});
