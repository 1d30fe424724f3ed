// Go to file. Until something is typed it offers the recent files.
import type { VNode } from 'preact';
import type { PathMatch } from '../../../api/data.ts';
import { nameOf, parentOf } from '../../../api/entries.ts';
import { splitTyped } from '../machines/lookups.ts';
import { visible } from '../model/paths.ts';
import type { Place } from '../model/places.ts';
import { ignoredMark } from '../model/rows.ts';
import { EntryIcon, lookOfFile } from './entry-look.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { LeftOut } from './left-out.tsx';
import { Picker, type Choice } from './picker.tsx';

/** `text` is the part of a path that begins at `offset`. */
function Marked({ text, offset, indexes }: { text: string; offset: number; indexes: number[] }): VNode {
  const runs: { text: string; marked: boolean }[] = [];
  for (const { 0: character, index } of text.matchAll(/./gsu)) {
    const marked = indexes.includes(offset + index);
    const last = runs.at(-1);
    if (last?.marked === marked) last.text += character;
    else runs.push({ text: character, marked });
  }
  return <>{runs.map((run) => (run.marked ? <mark>{visible(run.text)}</mark> : visible(run.text)))}</>;
}

function MatchLabel({ path, indexes, ignored }: PathMatch): VNode {
  const name = nameOf(path);
  return (
    <>
      <EntryIcon look={lookOfFile(path)} />
      <span class="name clipped">
        <Marked text={name} offset={path.length - name.length} indexes={indexes} />
      </span>{' '}
      <span class="note clipped">
        <Marked text={parentOf(path)} offset={0} indexes={indexes} />
      </span>
      {ignored && <span class="note ignored"> ignored</span>}
    </>
  );
}

export function FilePicker(): VNode {
  const { studio, files, editor, navigator, view } = useActors();
  const lookup = useSnapshot(files);
  const { question, answer, failure } = lookup.context;
  const { tabs, recent } = useSnapshot(editor).context;
  const { folders } = useSnapshot(navigator).context;
  const active = useSnapshot(view)?.document;
  const busy = lookup.hasTag('busy');
  const { name, place: typedPlace } = splitTyped(question.text);
  const { line, column, matches = [] } = answer?.result ?? {};

  const opening = (path: string, label: VNode, place: Place | undefined): Choice => ({
    key: path,
    label,
    choose: () => studio.send({ type: 'file.open', request: { path, place, focus: true } }),
  });
  const fileChoices = (found: PathMatch[]): Choice[] =>
    found.map((match) =>
      opening(match.path, <MatchLabel {...match} />, line === undefined ? undefined : { line, column }),
    );

  function offer(): [Choice[], message: string] {
    if (question.text.trim() === '') {
      const paths = [...new Set([...recent, ...tabs.map(({ info }) => info.path)])];
      const read = paths.map((path) => ({ path, indexes: [], ignored: ignoredMark(folders, path) }));
      return [fileChoices(read), 'Type a few letters of a file’s path.'];
    }
    if (name !== '')
      return [fileChoices(matches), busy ? 'Looking…' : visible(failure ?? 'No file matches.')];
    if (!active) return [[], 'Open a file first, or type its name before the colon.'];
    const label = (
      <span class="clipped">
        Go to line {typedPlace?.line} of {visible(active.name)}
      </span>
    );
    return [
      typedPlace ? [opening(active.path, label, typedPlace)] : [],
      `Type a line from 1 to ${active.lineCount}.`,
    ];
  }

  const [choices, message] = offer();
  return (
    <Picker
      label="Go to file"
      placeholder="File name, name:line or :line"
      text={question.text}
      onInput={(text) => files.send({ type: 'edit', change: { text, recent } })}
      busy={busy}
      message={message}
      choices={choices}
    >
      <LeftOut {...answer?.result} />
    </Picker>
  );
}
