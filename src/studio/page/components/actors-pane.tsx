import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Pane } from './pane.tsx';

/** The Actors workspace, whose code and pictures are fetched when it is first shown. */
export function ActorsPane({ shown }: { shown: boolean }): VNode {
  const [loaded, setLoaded] = useState<typeof import('../actors/workspace.tsx') | 'failed'>();
  useEffect(() => {
    if (shown) import('../actors/workspace.tsx').then(setLoaded, () => setLoaded('failed'));
  }, [shown]);
  return (
    <Pane class="workspace" label="Actors" shown={shown}>
      {loaded === 'failed' ? (
        <p class="placeholder">
          This workspace could not be fetched. If Studio was restarted, open its new URL. Otherwise reload.
        </p>
      ) : (
        loaded && <loaded.ActorsWorkspace shown={shown} />
      )}
    </Pane>
  );
}
