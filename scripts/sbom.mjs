// The CycloneDX bill of materials of dist/. npm cannot see bundled packages, so this tells audits about them.
// It has no time and no serial number, so that the same sources give the same file.
import { bundledPackages, manifestOf, packageOf } from './notices.mjs';

export const SBOM_FILE = 'sbom.cdx.json';
const ROOT = '.';

function componentOf(folder) {
  const { name, version, license } = manifestOf(folder);
  if (typeof license !== 'string') throw new Error(`${name} is bundled, but declares no licence`);
  const purl = `pkg:npm/${name.replace('@', '%40')}@${encodeURIComponent(version)}`;
  const [, group, bareName] = /^(?:(.+)\/)?(.+)$/.exec(name);
  const licenses = [license.includes(' ') ? { expression: license } : { license: { id: license } }];
  return { type: 'library', 'bom-ref': purl, group, name: bareName, version, purl, licenses };
}

/** Pairs of folders: a package, and one that it imports. Our own files and the entry points count as the root's. */
function importsOf({ inputs, outputs }) {
  const imports = Object.entries(inputs).flatMap(([file, input]) =>
    input.imports.map(({ path }) => [packageOf(file) ?? ROOT, packageOf(path)]),
  );
  const entryPoints = Object.values(outputs).map(({ entryPoint = '' }) => [ROOT, packageOf(entryPoint)]);
  return [...imports, ...entryPoints];
}

/** `metafiles` are those of every esbuild run. `copied` has the folders of packages that get in another way. */
export function sbomFor(metafiles, copied) {
  const folders = new Set([ROOT, ...metafiles.flatMap(bundledPackages), ...copied]);
  const components = new Map([...folders].map((folder) => [folder, componentOf(folder)]));

  // Two folders can hold the same version of a package, which is one component.
  const byPurl = new Map([...components.values()].map((component) => [component.purl, component]));
  const edges = new Map([...byPurl.keys()].map((purl) => [purl, new Set()]));
  for (const pair of [...metafiles.flatMap(importsOf), ...copied.map((folder) => [ROOT, folder])]) {
    const [from, to] = pair.map((folder) => components.get(folder)?.purl);
    if (from && to && from !== to) edges.get(from).add(to);
  }

  const root = components.get(ROOT);
  const bundled = [...byPurl.keys()].filter((purl) => purl !== root.purl).sort();
  const sbom = {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    metadata: { lifecycles: [{ phase: 'build' }], component: root },
    components: bundled.map((purl) => byPurl.get(purl)),
    dependencies: [root.purl, ...bundled].map((ref) => ({ ref, dependsOn: [...edges.get(ref)].sort() })),
  };
  return `${JSON.stringify(sbom, null, 2)}\n`;
}
