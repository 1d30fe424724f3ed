// A new process up to TypeScript's first program of this repository, through the example's mirror and from the disk.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { figure, median, printTable, race } from './measure.mjs';
import { HEADINGS, row } from './rows.mjs';

const THROUGH_A_MIRROR = `
  import { openProject } from 'prometeu-vfs';
  import { startLanguageServer } from './examples/language-service.mjs';
  const vfs = await openProject(root);
  const { service } = await startLanguageServer(vfs);
  await vfs.close();`;

const FROM_THE_DISK = `
  import ts from 'typescript';
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile(root + '/tsconfig.json', {}, ts.sys);
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => options,
    getScriptFileNames: () => fileNames,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptVersion: () => '1',
    getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(ts.sys.readFile(file)),
  });`;

const scriptOf = (makeService) => `
  const root = process.argv[1];
  ${makeService}
  const files = service.getProgram().getSourceFiles().map(({ fileName, text }) => [fileName, text.length]);
  const { user, system } = process.cpuUsage();
  console.log(JSON.stringify({ files, cpuMs: (user + system) / 1000 }));`;

function contender(makeService) {
  // With `--build`, the folder that we run in holds only links to the checkout.
  const args = [
    '--input-type=module',
    '-e',
    scriptOf(makeService),
    path.dirname(fs.realpathSync('examples')),
  ];
  const cpuTimes = [];
  return {
    run: () => execFileSync(process.execPath, args, { encoding: 'utf8' }),
    after(printed) {
      const { files, cpuMs } = JSON.parse(printed);
      cpuTimes.push(cpuMs);
      return { files, cpuTimes };
    },
  };
}

export async function compareMirror(rounds) {
  const { ours, disk } = await race(rounds, {
    ours: contender(THROUGH_A_MIRROR),
    disk: contender(FROM_THE_DISK),
  });
  assert.deepEqual(ours.result.files, disk.result.files);
  // The first round only warms up.
  const cpu = ({ result }) => median(result.cpuTimes.slice(1));
  const work = `a new process: TypeScript's first program, of ${figure(ours.result.files.length)} files, through a mirror`;
  printTable(HEADINGS, [
    row(work, ours.ms, 'reading the disk', disk.ms),
    row('its processor time', cpu(ours), 'reading the disk', cpu(disk)),
  ]);
}
