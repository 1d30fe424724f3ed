// Extensions that several formats share, and how the start of a file tells them apart. The first rule that matches
// decides. If none does, the extension has the type in the generated table, which lists only those with a usual meaning.

type Rule = readonly [typeId: string, sign: RegExp];

/** Enough to get past a licence. It also bounds what the patterns can cost. */
const HEAD_LENGTH = 8192;
const BLOCK_COMMENT = /\/\*[^]*?(?:\*\/|$)/g;

const XML: Rule = ['xml', /^\s*<[?!a-z]/i];
/** For languages whose own code can start with `<`. The roots are those of Tiled, Qt Linguist and FreeMind. */
const CERTAIN_XML: Rule = ['xml', /^\s*<(?:\?xml\s|!--|!DOCTYPE\s|(?:tileset|TS|map)\s)/];
const JSON_TEXT: Rule = ['json', /^\s*(?:\[\s*)?\{\s*["}]/];
const INI: Rule = ['ini', /^[ \t]*(?:\[[^\]\r\n]+\][ \t]*$|[\w.-]+[ \t]*=)/m];
const TEXTPROTO: Rule = ['textproto', /^\s*[a-z_]+(?: \{\s|: (?:"|-?\d|[A-Z]+_|true\b|false\b))/];
const GLSL: Rule = [
  'glsl',
  /^[ \t]*(?:#[ \t]*version \d|precision \w+p |(?:uniform|varying|attribute|in|out) (?:\w+p )?(?:[biu]?vec|mat|sampler)\d)|\bgl_[A-Z]|\bvec[234] \w+ ?[=(;,)]/m,
];
const HLSL: Rule = ['hlsl', /^[ \t]*(?:cbuffer|technique\d*) \w|\b(?:float|half)[234](?:x[234])? \w/m];
const OBJECTIVE_C: Rule = [
  'objective-c',
  /^(?:@(?:interface|implementation|protocol|class|import) |#import [<"])/m,
];

const RULES: Record<string, readonly Rule[]> = {
  '.ts .tsx .mm .pluginspec': [CERTAIN_XML],
  '.tx .csl .gst .gml .fnt': [XML],
  '.world .buffer .yy': [XML, JSON_TEXT],
  '.cfg .settings': [XML, JSON_TEXT, INI],
  // OpenStep property lists.
  '.plist': [['text', /^\s*(?:[{("]|\/\/)/]],

  // Shaders.
  '.vs .vsh .fsh .vert .frag .vp .fp .cp .gs .ps .geo .comp': [GLSL, HLSL],
  '.fx': [HLSL, GLSL],
  '.fs': [['fsharp', /^(?:(?:module|namespace|open|let|type) |#light|\[<)/m], GLSL, HLSL],
  '.shader': [['gdshader', /^shader_type /m], ['text', /^[ \t]*Shader\s+"/m], GLSL, HLSL],

  // Defold, Godot, PICO-8 and Unity.
  '.go': [['textproto', /^\s*(?:embedded_)?components \{/]],
  '.atlas .camera .collection .compute .cubemap .factory .font .gui .label .light': [TEXTPROTO, JSON_TEXT],
  '.material .mesh .model .render .sound .sprite .tilemap': [TEXTPROTO, JSON_TEXT],
  '.script': [['lua', /^(?:local \w|function \w+\(self\b|go\.property\(|require[ ("']|--[ [-])/m]],
  '.import .remap': [['godot-resource', /^\s*\[remap\]/]],
  '.p8': [['pico-8', /^pico-8 cartridge/]],
  '.anim .asset .controller .mat .meta .prefab .unity': [['yaml', /^(?:%YAML |fileFormatVersion: )/]],

  '.m': [OBJECTIVE_C],
  '.h': [
    OBJECTIVE_C,
    [
      'cpp',
      /^[ \t]*(?:template ?<|using namespace |namespace [\w:]+\s*\{|class \w[\w ]*(?::[\w\s:,<>]+|\s*)\{|#include <[a-z_]+>)/m,
    ],
  ],

  // The other language has no type here, and `text` is better than a wrong one.
  // Hack.
  '.php .hh': [['text', /^<\?hh\b/]],
  '.cs': [
    ['glsl', /^\s*#version \d/],
    // Smalltalk.
    ['text', /^!\w[\w ]* methodsFor: /m],
  ],
  // Prolog, Raku and X pixmaps.
  '.pl .pm': [
    ['perl', /^(?:#!.*perl|use (?:strict|warnings)\b|package [\w:]+;)/m],
    ['text', /^(?::- ?\w|[a-z]\w*(?:\(.*\))? ?:-|[a-z]\w*\(.*\)\.$|use v6\b|unit module |static char)/m],
  ],
  // Rebol and Rez.
  '.r': [['text', /^(?:rebol\s*\[|#include [<"]|resource ')/im]],
  // RenderScript.
  '.rs': [CERTAIN_XML, ['text', /^#pragma (?:version|rs)\b/m]],
  // GAP.
  '.gd': [['text', /^(?:Declare[A-Z]\w+|BindGlobal) ?\(/m]],
  // Standard ML.
  '.ml': [['text', /^(?:structure|signature|datatype) [\w']/m]],
  // Euphoria.
  '.ex': [['text', /^(?:include \S+\.e|end (?:procedure|function))$/m]],
  // Nasal.
  '.nas': [['text', /^var \w+ ?=/m]],
  // GCC's machine descriptions.
  '.md': [['text', /^\s*(?:;;|\(define_)/]],
};

const BY_EXTENSION = new Map(
  Object.entries(RULES).flatMap(([extensions, rules]) =>
    extensions.split(' ').map((extension) => [extension, rules] as const),
  ),
);

export function typeByContent(extension: string, text: string): string | undefined {
  const rules = BY_EXTENSION.get(extension);
  if (!rules) return undefined;
  const head = text.slice(0, HEAD_LENGTH).replace(BLOCK_COMMENT, '');
  return rules.find(([, sign]) => sign.test(head))?.[0];
}
