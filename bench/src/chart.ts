import type { Speeds } from './results';

const [LABEL, PANEL, BAR, ROW] = [130, 300, 220, 17];

/** Bars of time as a multiple of the hand-written code's: one row of panels for each workload. */
export function chartOf(results: [title: string, speeds: Speeds][]): string {
  const ratiosOf = ({ contenders }: Speeds, direction: 'read' | 'write'): [string, number][] =>
    Object.entries(contenders).map(([name, times]) => [name, times[direction] / contenders['hand-written'][direction]]);
  const most = Math.max(
    ...results
      .flatMap(([, speeds]) => [...ratiosOf(speeds, 'read'), ...ratiosOf(speeds, 'write')])
      .map(([, ratio]) => ratio),
  );
  const text = (x: number, y: number, content: string, style = ''): string =>
    `<text x="${x}" y="${y}" ${style}>${content}</text>`;
  const parts = [
    text(10, 20, 'Time as a multiple of hand-written code (shorter is faster)', 'font-size="14" font-weight="bold"'),
  ];
  let top = 46;
  for (const [title, speeds] of results) {
    for (const [column, direction] of (['read', 'write'] as const).entries()) {
      const left = LABEL + column * PANEL;
      parts.push(text(left, top, `${title}: ${direction}`, 'font-weight="bold"'));
      for (const [row, [name, ratio]] of ratiosOf(speeds, direction).entries()) {
        const [y, width] = [top + 6 + row * ROW, Math.round((ratio / most) * BAR)];
        const fill = name === 'polymapper' ? '#0b62c4' : name.startsWith('generateCode') ? '#7fb0e6' : '#a8adb4';
        if (column === 0) parts.push(text(LABEL - 6, y + 11, name, 'text-anchor="end"'));
        parts.push(
          `<rect x="${left}" y="${y}" width="${width}" height="13" fill="${fill}"/>`,
          text(left + width + 4, y + 11, ratio.toFixed(2)),
        );
      }
    }
    top += (Object.keys(speeds.contenders).length + 2) * ROW;
  }
  const size = `width="${LABEL + 2 * PANEL}" height="${top - ROW}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11">`;
  return [svg, `<rect ${size} fill="white"/>`, ...parts, '</svg>\n'].join('\n');
}
