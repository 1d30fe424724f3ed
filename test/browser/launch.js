// Finds a Chromium and a Firefox: $CHROMIUM_PATH and $FIREFOX_PATH, else installed ones.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The first has no browser window to build, and loads a page for a third of the CPU time. */
const NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
];

const OFFLINE = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const MAC_PROGRAMS = ['Google Chrome', 'Microsoft Edge', 'Chromium'].map(
  (name) => `${name}.app/Contents/MacOS/${name}`,
);
const WINDOWS_PROGRAMS = [
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'Chromium/Application/chrome.exe',
];

const within = (folders, names) =>
  folders.filter(Boolean).flatMap((folder) => names.map((name) => path.join(folder, name)));

/** On PATH, or where macOS and Windows install browsers: for everyone, or for one user. */
function findInstalled(names, macPrograms, windowsPrograms) {
  const { env } = process;
  return [
    ...within(env.PATH?.split(path.delimiter) ?? [], names),
    ...within(['/Applications', path.join(os.homedir(), 'Applications')], macPrograms),
    ...within([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], windowsPrograms),
  ].find((file) => fs.existsSync(file));
}

const findBrowser = () => process.env.CHROMIUM_PATH || findInstalled(NAMES, MAC_PROGRAMS, WINDOWS_PROGRAMS);

export const findFirefox = () =>
  process.env.FIREFOX_PATH ||
  findInstalled(
    ['firefox', 'firefox-esr'],
    ['Firefox.app/Contents/MacOS/firefox'],
    ['Mozilla Firefox/firefox.exe'],
  );

export const hasBrowser = () => Boolean(findBrowser());

export async function launchBrowser() {
  if (!hasBrowser()) throw new Error('Found no Chrome, Chromium or Edge. Set CHROMIUM_PATH to one.');
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: findBrowser(), args: OFFLINE });
}
