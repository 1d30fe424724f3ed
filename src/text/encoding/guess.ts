// Guesses the legacy encoding of text that is not Unicode. jschardet takes 100 ms to load, so it waits until needed.
// Its letter statistics are weighed against how common each encoding is, and how odd the text looks in it.
import { loadJschardet } from '../../packages/index.ts';
import { decodeAs } from './decode.ts';
import { fitOfRows, separateRows } from './font-rows.ts';
import { canonicalEncoding } from './names.ts';
import { countMisreadings } from './misreadings.ts';
import { nonAsciiSample } from './sample.ts';

/** Those in use that iconv-lite decodes, under jschardet's names, by how likely a file is to be in one. */
const BY_WEIGHT: readonly (readonly [weight: number, names: string])[] = [
  [1, 'cp1252'],
  [0.9, 'cp932 shift_jis_2004 gb18030'],
  [0.8, 'cp1251 euc_jis_2004 big5hkscs cp949 euc_kr'],
  [0.7, 'cp1250 cp1253 cp1254 cp1255 cp1256 cp874'],
  [0.65, 'iso8859-2 iso8859-15 iso8859-7 koi8-r'],
  [0.55, 'cp1257 cp866 koi8-u iso8859-5 iso8859-13'],
  [0.45, 'cp850 cp437 cp852 mac-roman cp1258 iso8859-6'],
  [0.35, 'cp855 mac-cyrillic'],
];

const CANDIDATES = BY_WEIGHT.flatMap(([, names]) => names.split(' '));
const WEIGHTS = new Map(
  BY_WEIGHT.flatMap(([weight, names]) => names.split(' ').map((name) => [canonicalEncoding(name), weight])),
);

const WESTERN = 'windows-1252';

/** Confidences near this one mean that the statistics know nothing, so that the weights decide. */
const NO_CONFIDENCE = 0.02;
const MISREADING_PENALTY = 4;
const MISFIT_PENALTY = 8;
/** On this many different bytes, prose gets a confidence over 0.3 and random bytes one under 0.06. */
const NO_LANGUAGE = { distinctBytes: 64, confidence: 0.1 };

interface Guess {
  readonly encoding: string;
  /** The bytes are of all kinds, and no known language has them in that order. */
  readonly isGibberish: boolean;
}

interface Ranked {
  readonly encoding: string;
  readonly confidence: number;
  readonly score: number;
}

function rank(sample: Buffer, highBytes: number): Ranked[] {
  const { chardet } = loadJschardet();
  const options = { includeEncodings: CANDIDATES, compatNames: false, ignoreThreshold: true };
  const results = highBytes === 0 ? [] : chardet.detectAll(sample, options);
  // The best comes first, and is the one to keep where two of its names are one encoding.
  const confidences = new Map(
    results.toReversed().map((result) => [canonicalEncoding(result.encoding ?? ''), result.confidence]),
  );
  return Array.from(WEIGHTS, ([encoding, weight]) => {
    const confidence = confidences.get(encoding) ?? 0;
    // The more evidence there is, the less it matters how common an encoding is.
    const score = confidence * weight ** (1 / (1 + highBytes)) + weight * NO_CONFIDENCE;
    return { encoding, confidence, score };
  }).sort((a, b) => b.score - a.score);
}

export async function guessEncoding(bytes: Buffer): Promise<Guess> {
  const sample = nonAsciiSample(bytes);
  const { rows, prose } = await separateRows(sample);
  const high = prose.filter((byte) => byte >= 0x80);
  const ranking = rank(prose, high.length);
  let best = { encoding: WESTERN, score: -1 };
  for (const { encoding, score } of ranking) {
    // Misreadings and misfits only lower a score, so the rest cannot win.
    if (score <= best.score) break;
    const oddness =
      high.length && (await countMisreadings((await decodeAs(prose, encoding)).text)) / high.length;
    const misfit =
      rows.length && ((1 - (await fitOfRows(rows, encoding))) * rows.length) / (rows.length + high.length);
    const lowered = score * Math.exp(-MISREADING_PENALTY * oddness - MISFIT_PENALTY * misfit);
    if (lowered > best.score) best = { encoding, score: lowered };
  }
  // Code pages share many letters. Where the text comes out the same, the usual name is the likelier one.
  const isWestern = (await decodeAs(sample, best.encoding)).text === (await decodeAs(sample, WESTERN)).text;
  const isGibberish =
    new Set(high).size >= NO_LANGUAGE.distinctBytes &&
    ranking.every(({ confidence }) => confidence < NO_LANGUAGE.confidence);
  return { encoding: isWestern ? WESTERN : best.encoding, isGibberish };
}
