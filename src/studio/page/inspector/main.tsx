import { render, type VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { handOver, type Phase } from './hand-over.ts';

const PHASES: Record<Phase, string> = {
  loading: 'Waiting for stately.ai…',
  live: 'Live',
  lost: 'Connection lost',
};

function Inspector(): VNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [phase, setPhase] = useState<Phase>('loading');
  useLayoutEffect(() => {
    if (frame.current) handOver(frame.current, setPhase);
  }, []);
  return (
    <main class="inspector">
      <div class="banner">
        <h1>Session inspector</h1>
        <p>The frame below is a page from stately.ai. It is shown file names, but no file contents.</p>
        <strong role="status">{PHASES[phase]}</strong>
      </div>
      <iframe ref={frame} title="Stately inspector" />
    </main>
  );
}

document.title = 'Inspector · Prometeu Studio';
render(<Inspector />, document.getElementById('app') ?? document.body);
