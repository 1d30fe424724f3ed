// The first scan's progress, and what is wrong with the project as a whole. A narrow window shows it outside the drawer.
import type { VNode } from 'preact';
import type { ProjectInfo } from '../../../api/data.ts';
import { visible } from '../model/paths.ts';
import { counted } from '../model/words.ts';
import { useActors, useSnapshot } from './hooks.ts';

function ManifestNote({ manifest }: Pick<ProjectInfo, 'manifest'>): VNode | null {
  if (manifest.status === 'ok') return null;
  if (manifest.status === 'missing')
    return <p>This folder has no prometeu.json, so no source root is marked.</p>;
  const problem = visible(manifest.message).replace(/\.$/, '');
  return <p class="warning">{problem}. The manifest is being ignored, so no source root is marked.</p>;
}

export function ProjectNotes(): VNode {
  const link = useSnapshot(useActors().connection);
  const { status, project } = link.context;
  const scanning = link.matches('online') && status?.state === 'scanning';
  return (
    <div class="project-notes">
      {scanning && <div class="progress" role="progressbar" aria-label="Scanning" />}
      {scanning && <p>Scanning… {counted(status.scannedEntries, 'entry', 'entries')}</p>}
      <div role="status">
        {status?.error && <p class="warning">The scan failed: {visible(status.error.message)}</p>}
        {project && <ManifestNote manifest={project.manifest} />}
        {project?.warnings?.map((warning) => (
          <p class="warning">{visible(warning)}</p>
        ))}
      </div>
    </div>
  );
}
