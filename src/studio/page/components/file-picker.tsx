// Go to file. Until something is typed it offers the open documents.
import type { VNode } from 'preact';
import type { PathMatch } from '../../../api/data.ts';
import { nameOf, parentOf } from '../../../api/entries.ts';
import { splitPlace } from '../machines/lookups.ts';
import { visible } from '../model/paths.ts';
import { EntryIcon, lookOfFile } from './entry-look.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { Picker } from './picker.tsx';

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

function MatchLabel({ path, indexes }: PathMatch): VNode {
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
    </>
  );
}

export function FilePicker(): VNode {
  const { studio, files, editor } = useActors();
  const lookup = useSnapshot(files);
  const { question, answer, failure } = lookup.context;
  const { tabs } = useSnapshot(editor).context;
  const busy = lookup.hasTag('busy');
  const isBlank = lookup.matches('blank');
  const matches = isBlank
    ? tabs.map(({ info }) => ({ path: info.path, indexes: [] }))
    : (answer?.result ?? []);
  const nothingFound = busy ? 'Looking…' : visible(failure ?? 'No file matches.');
  const { place } = splitPlace(question.text);
  return (
    <Picker
      label="Go to file"
      placeholder="File name, or name:line"
      text={question.text}
      onInput={(text) => files.send({ type: 'edit', change: { text } })}
      busy={busy}
      message={isBlank ? 'Type a few letters of a file’s path.' : nothingFound}
      choices={matches.map((match) => ({
        key: match.path,
        label: <MatchLabel {...match} />,
        choose: () => studio.send({ type: 'file.open', request: { path: match.path, place } }),
      }))}
    />
  );
}
