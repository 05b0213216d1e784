import { instance } from '@viz-js/viz';
import type { Report } from './protocol';

const graphviz = instance();

// Graphviz knows Courier's widths, and the page's monospaced font has the same.
const options = {
  format: 'svg',
  graphAttributes: { bgcolor: 'transparent', fontname: 'Courier', nodesep: 0.28, ranksep: 0.32, pad: 0.15 },
  nodeAttributes: { fontname: 'Courier', fontsize: 10, margin: '0.09,0.05', height: 0.36, width: 0.5 },
  edgeAttributes: { fontname: 'Courier', fontsize: 9, arrowsize: 0.6 },
};

// A circle grows tall with a long name. The line cannot be part of a label, which holds no line ends.
const circles = '\n  node [shape=circle];\n';
const roundedBoxes = '\n  node [shape=box, style=rounded];\n';

const report = (message: Report<string>) => postMessage(message);

onmessage = async ({ data: dot }: MessageEvent<string>) => {
  try {
    report({ reply: (await graphviz).renderString(dot.replace(circles, roundedBoxes), options) });
  } catch (error) {
    report({ fault: { message: `Graphviz could not draw this (${String(error)})` }, fatal: true });
  }
};
