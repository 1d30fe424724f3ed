// What readers call each `typeId` of the session.

/** Each is its own id in lower case, with hyphens for spaces. */
const NAMES =
  `AsciiDoc, Assembly, Awk, C, Clojure, CMake, CSS, CSV, Dart, Diff, Dockerfile, Dotenv, EditorConfig, Elixir, Erlang,
  fish, GDScript, GDShader, Git attributes, Git config, GLSL, Go, Godot resource, Gradle,
  GraphQL, Groovy, Haskell, HCL, HLSL, HTML, INI, Java,
  JavaScript, JSON, JSON5, Julia, Kotlin, Less, Lua, Makefile, Markdown, MDX, NDJSON, Nim, Nix, Objective-C, OCaml,
  Pascal, PBS, Perl, PHP, PICO-8, PowerShell, Properties, Python, R, reStructuredText, Ruby, Rust, Sass, Scala, SCSS, SQL,
  Svelte, SVG, Swift, Tcl, TeX, TOML, TSV, TSX, TypeScript, Vue, WebAssembly, WGSL, XML, YAML, Zig`.split(
    /,\s+/,
  );

export const TYPE_NAMES: ReadonlyMap<string, string> = new Map([
  ...NAMES.map((name) => [name.toLowerCase().replaceAll(' ', '-'), name] as const),
  ['bash', 'Shell'],
  ['batchfile', 'Batch file'],
  ['cpp', 'C++'],
  ['csharp', 'C#'],
  ['fsharp', 'F#'],
  ['ignore', 'Ignore list'],
  ['jsonc', 'JSON with comments'],
  ['objective-cpp', 'Objective-C++'],
  ['protobuf', 'Protocol Buffers'],
  ['text', 'Plain text'],
  ['textproto', 'Protocol Buffers text'],
  ['vb', 'Visual Basic'],
]);
