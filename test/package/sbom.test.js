// The bill of materials, against CycloneDX's schema and against what is in dist/.
import fs from 'node:fs';
import { Spec, Validation } from '@cyclonedx/cyclonedx-library';
import { expect, test } from 'vitest';
import { MANIFEST } from './installed.js';

const read = (file) => fs.readFileSync(file, 'utf8');
const TEXT = read('dist/sbom.cdx.json');
const SBOM = JSON.parse(TEXT);
const ROOT = `pkg:npm/prometeu-vfs@${MANIFEST.version}`;

const nameOf = ({ group, name }) => (group ? `${group}/${name}` : name);
const componentOf = (name) => SBOM.components.find((component) => nameOf(component) === name);
const dependsOn = (purl) => SBOM.dependencies.find(({ ref }) => ref === purl).dependsOn;

test('it follows the schema, which refuses an unknown licence', async () => {
  const validator = new Validation.JsonStrictValidator(Spec.Version.v1dot6);
  expect(SBOM.specVersion).toBe(validator.version);
  expect(await validator.validate(TEXT)).toBeNull();
  expect(await validator.validate(TEXT.replace('"MIT"', '"Mine"'))).not.toBeNull();
});

test('it lists the packages of the library and of the page, and no tool or installed dependency', () => {
  const names = SBOM.components.map(nameOf);
  const inLibrary = fs
    .readdirSync('dist/src/packages')
    .flatMap(
      (file) =>
        read(`dist/src/packages/${file}`).match(/(?<=^\/\/ .*node_modules\/)(@[^/]+\/)?[^/]+/gm) ?? [],
    );
  expect(inLibrary).toContain('braces');
  expect(names).toEqual(
    expect.arrayContaining([...inLibrary, 'linguist-languages', 'preact', '@codemirror/view']),
  );
  for (const name of ['esbuild', 'typescript', 'vscode-jsonrpc', ...Object.keys(MANIFEST.dependencies)])
    expect(names).not.toContain(name);
});

test('each package has the version and the licence of the lockfile, and its notice', () => {
  const locked = Object.entries(JSON.parse(read('package-lock.json')).packages).map(
    ([folder, { version, license }]) => `${folder.split('node_modules/').at(-1)} ${version} ${license}`,
  );
  const notices = read('dist/THIRD-PARTY-NOTICES.txt') + read('dist/src/studio/THIRD-PARTY-NOTICES.txt');
  for (const component of SBOM.components) {
    const [{ license, expression }] = component.licenses;
    const [name, version] = [nameOf(component), component.version];
    expect(locked).toContain(`${name} ${version} ${license?.id ?? expression}`);
    expect(notices).toContain(`${name} ${version}\n`);
    expect(component.purl).toBe(`pkg:npm/${name.replace('@', '%40')}@${version}`);
  }
});

test('the edges lead from this package to every other', () => {
  const chain = [ROOT, ...['fast-glob', 'micromatch', 'braces'].map((name) => componentOf(name).purl)];
  chain.slice(1).forEach((purl, index) => expect(dependsOn(chain[index])).toContain(purl));
  expect(dependsOn(ROOT)).not.toContain(chain.at(-1));

  const reached = new Set([SBOM.metadata.component.purl]);
  for (const purl of reached) dependsOn(purl).forEach((next) => reached.add(next));
  expect([...reached].sort()).toEqual([ROOT, ...SBOM.components.map(({ purl }) => purl)].sort());
});

test('it says nothing of where or when it was built', () => {
  expect(TEXT).not.toMatch(/:\/\/|node_modules|timestamp|serialNumber/);
});
