// From Graphviz source to SVG, and the look that all the pictures share.
import { instance } from '@viz-js/viz';

const viz = await instance();

export const COLOURS = {
  ink: '#1f2933',
  quiet: '#52606d',
  line: '#7b8794',
  faint: '#b8c2cc',
  guard: '#9a4a00',
  effect: '#0b6b57',
  head: '#dbe7fb',
  border: '#3f63a8',
  // Opaque, so that a picture reads the same on a dark page.
  paper: '#ffffff',
  nested: '#f3f6fb',
};

/** Graphviz lays the text out with Helvetica's widths. */
const SAME_WIDTH_FONTS = 'Arial,Liberation Sans,Helvetica,sans-serif';

const escape = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

export const plain = (text, colour = COLOURS.ink) => `<font color="${colour}">${escape(text)}</font>`;
export const bold = (text, colour) => `<b>${plain(text, colour)}</b>`;
export const italic = (text, colour = COLOURS.quiet) => `<i>${plain(text, colour)}</i>`;

/** Lines of text. The bold space keeps columns apart, and gives plain and bold text the same baseline. */
export function cell(lines, attributes = '') {
  const content = lines.map((line) => `${line}<b>   </b>`).join('<br/>');
  return `<td align="left" balign="left" valign="top" ${attributes}>${content}</td>`;
}

export const table = (rows, attributes = 'border="0"') =>
  `<table cellborder="0" cellspacing="0" cellpadding="1" ${attributes}>${rows.map((row) => (row === '<hr/>' ? row : `<tr>${row}</tr>`)).join('')}</table>`;

export function render(statements) {
  const font = 'fontname="Helvetica" fontsize=12';
  const { status, output, errors } = viz.render(
    `digraph {
      graph [${font} bgcolor="${COLOURS.paper}" pad=0.2 compound=true]
      node [${font} shape=plain]
      edge [${font} color="${COLOURS.line}" arrowsize=0.8 penwidth=1.2]
      ${statements.join('\n')}
    }`,
    { format: 'svg' },
  );
  if (status !== 'success' || errors.length > 0)
    throw new Error(errors.map(({ message }) => message).join('\n'));
  // The header names the Graphviz version, and the titles would show internal node names as tooltips.
  const svg = output.slice(output.indexOf('<svg')).replace(/(<!--.*?-->|<title>.*?<\/title>)\n/g, '');
  return svg.replace(/font-family="[^"]*"/g, `font-family="${SAME_WIDTH_FONTS}"`);
}
