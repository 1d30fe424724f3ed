import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { nameOf } from '../../../api/entries.ts';
import { visible } from '../model/paths.ts';
import { findTab } from '../model/tabs.ts';
import { useActors, useSnapshot } from './hooks.ts';
import { Picker, type Choice } from './picker.tsx';

const COMMON_ENCODINGS = Object.entries({
  'utf-8': 'Unicode',
  'utf-16le': 'Unicode, little-endian',
  'utf-16be': 'Unicode, big-endian',
  'windows-1252': 'Western European',
  'iso-8859-1': 'Western European (Latin-1)',
  'iso-8859-15': 'Western European (Latin-9)',
  macintosh: 'Western European (Mac Roman)',
  cp437: 'DOS',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European (Latin-2)',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  shift_jis: 'Japanese',
  'euc-jp': 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
});

export function EncodingPicker({ path }: { path: string }): VNode {
  const { studio, editor } = useActors();
  const tab = findTab(useSnapshot(editor).context.tabs, path);
  const [text, setText] = useState('');
  const typed = text.trim().toLowerCase();

  const choice = (name: string, note: string, encoding: string | undefined): Choice => ({
    key: name,
    label: (
      <>
        <span class="name">{name}</span>{' '}
        <span class="note clipped">{encoding === tab?.info.encoding && tab ? `${note}, current` : note}</span>
      </>
    ),
    choose() {
      if (tab && encoding !== undefined) editor.send({ type: 'reopen', path, encoding });
      // A requested encoding sticks for as long as the document is open.
      else if (tab) editor.send({ type: 'close', paths: [path] });
      studio.send({ type: 'file.open', request: { path, encoding, place: {} } });
    },
  });

  const choices = COMMON_ENCODINGS.filter((words) => words.join(' ').toLowerCase().includes(typed)).map(
    ([encoding, note]) => choice(encoding.toUpperCase(), note, encoding),
  );
  if (typed && !COMMON_ENCODINGS.some(([encoding]) => encoding === typed))
    choices.push(choice(typed, 'Try this name', typed));
  if (!typed && tab?.info.encodingSource === 'requested' && !tab.problem) {
    choices.unshift(choice('Detect', 'Forget the chosen encoding', undefined));
  }
  return (
    <Picker
      label="Reopen with encoding"
      placeholder={`Encoding for ${visible(nameOf(path))}`}
      text={text}
      onInput={setText}
      choices={choices}
      message=""
    />
  );
}
