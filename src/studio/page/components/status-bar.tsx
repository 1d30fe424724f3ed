import { Copy, Lock, TextWrap } from 'lucide-preact';
import type { VNode } from 'preact';
import type { DocumentInfo, LineEnding } from '../../../api/data.ts';
import { nameOf } from '../../../api/entries.ts';
import { COMMANDS } from '../commands.ts';
import { isTooLargeToColour } from '../editor/colouring.ts';
import { titleOf } from '../keys.ts';
import { visible } from '../model/paths.ts';
import type { Tab } from '../model/tabs.ts';
import { TYPE_NAMES } from '../model/type-names.ts';
import { formatCount } from '../model/words.ts';
import { Breadcrumb } from './breadcrumb.tsx';
import { CommandButton } from './buttons.tsx';
import { useActors, useSnapshot } from './hooks.ts';
import { MenuButton, type MenuItem } from './menu.tsx';

const TAB_WIDTHS = [2, 3, 4, 8];

const LINE_ENDINGS: Record<LineEnding, string> = {
  lf: 'LF',
  crlf: 'CRLF',
  cr: 'CR',
  mixed: 'Mixed line endings',
  none: 'No line ending',
};

function Position(): VNode {
  const { line, column, selection } = useSnapshot(useActors().view) ?? {};
  const selected = selection ? selection.to - selection.from : 0;
  return (
    <span>
      Ln {line}, Col {column}
      {selected > 0 && ` (${formatCount(selected)} selected)`}
    </span>
  );
}

function Encoding({ info }: { info: DocumentInfo }): VNode {
  const { encoding, encodingSource, encodingDeclaredIn: declaredIn, bom, lossy } = info;
  const actors = useActors();
  const doubts = [
    encodingSource === 'guessed' && !declaredIn && 'guessed',
    info.encodingWarning && 'settings unreadable',
    lossy && 'some bytes unreadable',
  ];
  const notes = [
    declaredIn && `declared in ${declaredIn === info.path ? 'the file' : visible(nameOf(declaredIn))}`,
    ...doubts,
  ].filter(Boolean);
  return (
    <button
      type="button"
      class={doubts.some(Boolean) ? 'warning' : ''}
      title={titleOf(COMMANDS.chooseEncoding)}
      aria-haspopup="dialog"
      onClick={() => COMMANDS.chooseEncoding.run(actors)}
    >
      {encoding.toUpperCase()}
      {bom && ' with BOM'}
      {notes.length > 0 && ` (${notes.join(', ')})`}
    </button>
  );
}

function Layout(): VNode {
  const { studio } = useActors();
  const { wrapsLines, tabWidth: chosen } = useSnapshot(studio).context.preferences;
  const widths = (): MenuItem[] =>
    TAB_WIDTHS.map((tabWidth) => ({
      label: <span class="name">{tabWidth} columns</span>,
      checked: tabWidth === chosen,
      run: () => studio.send({ type: 'prefer', change: { tabWidth } }),
    }));
  return (
    <div class="layout">
      <MenuButton label="Tab width" items={widths}>
        Tab width {chosen}
      </MenuButton>
      <CommandButton command={COMMANDS.toggleWrap} icon={TextWrap} aria-pressed={wrapsLines} />
    </div>
  );
}

export function StatusBar({ tab }: { tab: Tab | undefined }): VNode {
  return (
    <section class="status-bar" aria-label="Status bar">
      {tab?.content && (
        <div class="whereabouts">
          <CommandButton command={COMMANDS.copyPath} icon={Copy} />
          <Breadcrumb trail={tab.content.trail} />
        </div>
      )}
      <div class="facts">
        {tab?.content && (
          <>
            <Position />
            <Layout />
            <span>{LINE_ENDINGS[tab.info.lineEnding]}</span>
            <Encoding info={tab.info} />
            <span>
              {TYPE_NAMES.get(tab.info.typeId) ?? tab.info.typeId}
              {isTooLargeToColour(tab.info) && ' (too large to colour)'}
            </span>
          </>
        )}
        <span class="read-only" title="Read-only">
          <Lock />
          <span class="wide-only">Read-only</span>
        </span>
      </div>
    </section>
  );
}
