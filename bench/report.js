// Turns samples into the tables and the chart of docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';

const US = 'xdm-sdk';
const FLOOR = 'bare-port';
export const CONTENDERS = [US, FLOOR, 'penpal', 'comlink', 'birpc', 'capnweb', 'post-robot', 'easyxdm'];
const PEERS = CONTENDERS.slice(2);

/** Bursts are also run by bare JSON text. */
export const BURSTS = {
  contenders: [US, 'bare-text'],
  works: { burst: '5,000 calls with two numbers', objects: '5,000 calls with a row' },
  size: 5000,
};

// We are compared with the fastest of `rivals`. Short, noisy work gets more rounds.
export const RACES = [
  { name: 'burst', size: 5000, title: '5,000 calls at once', rivals: PEERS },
  { name: 'serial', size: 500, title: '500 calls, one at a time', rivals: [FLOOR], repeat: 2 },
  { name: 'rows', size: 10_000, title: 'Echo of 10,000 rows', rivals: PEERS, repeat: 2 },
  { name: 'buffer', size: 32 * 1024 * 1024, title: '32 MiB buffer, there and back', rivals: [FLOOR] },
  { name: 'widgets', size: 1, title: 'Constructor to first answer', rivals: ['penpal'], repeat: 4 },
];

function quantile(samples, share) {
  const sorted = [...samples].sort((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  return (sorted[Math.floor(position)] + sorted[Math.ceil(position)]) / 2;
}

const median = (samples) => quantile(samples, 0.5);
const figure = (value) => (value >= 100 ? Math.round(value).toLocaleString('en') : value.toFixed(1));
const withSpread = (samples) =>
  samples?.length
    ? `${figure(median(samples))} ±${figure((quantile(samples, 0.75) - quantile(samples, 0.25)) / 2)}`
    : '–';

function table(header, rows) {
  if (!rows.length) return '';
  const widths = header.map((_, column) => Math.max(...[header, ...rows].map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function compare(ours, theirs, rival) {
  const ratio = median(ours) / median(theirs);
  return ratio < 0.5
    ? `${(1 / ratio).toFixed(1)} times as fast as ${rival}`
    : `${ratio.toFixed(2)} of the time of ${rival}`;
}

function raceResult({ channel, name, title, samples }) {
  const { rivals } = RACES.find((race) => race.name === name);
  const [rival = US] = rivals
    .filter((contender) => samples[contender]?.length)
    .sort((a, b) => median(samples[a]) - median(samples[b]));
  return [`${title} (${channel})`, compare(samples[US], samples[rival], rival)];
}

function formatCalls({ races, streams, rounds }) {
  const results = [
    ...races.map(raceResult),
    ...Object.entries(streams).map(([channel, samples]) => [
      `Stream of 100,000 numbers (${channel})`,
      `${withSpread(samples[US])} ms`,
    ]),
  ];
  const times = races.map(({ channel, title, samples }) => [
    `${title} (${channel})`,
    ...CONTENDERS.map((name) => withSpread(samples[name])),
  ]);
  return `${table(['Work', 'Result'], results)}\n\n${table(['Work', ...CONTENDERS], times)}\n\n${rounds} rounds.`;
}

function formatBursts(bursts) {
  const rows = Object.entries(bursts).map(([title, samples]) => [
    title,
    ...BURSTS.contenders.map((name) => withSpread(samples[name].map((time) => (time * 1000) / BURSTS.size))),
    (median(samples[US]) / median(samples['bare-text'])).toFixed(2),
  ]);
  return table(['Microseconds a call', ...BURSTS.contenders, 'Times the floor'], rows);
}

function formatLimits({ scaling, refusals }) {
  const ratios = Object.entries(scaling).map(([title, { usual, tenfold }]) => {
    const ratio = (key) =>
      (median(tenfold.map((sample) => sample[key])) / median(usual.map((sample) => sample[key]))).toFixed(1);
    return [`${usual[0].size.toLocaleString('en')} ${title}`, ratio('time'), ratio('memory')];
  });
  const times = Object.entries(refusals).map(([title, samples]) => [title, withSpread(samples)]);
  return `${table(['Ten times this', 'Times the time', 'Times the memory'], ratios)}\n\n${table(['Past a limit', 'Refused after'], times)}`;
}

const isLauncher = ([, [sample]]) => 'opening' in sample;

function formatLaunchers(firstPaint) {
  const rows = Object.entries(firstPaint)
    .filter(isLauncher)
    .map(([title, samples]) => [
      title,
      `${samples[0].requests}`,
      (samples[0].bytes / 1000).toFixed(1),
      withSpread(samples.map(({ busy }) => busy)),
      samples.every(({ isAnswered }) => isAnswered) ? 'Yes' : 'No',
      withSpread(samples.map(({ opening }) => opening)),
    ]);
  return table(['Form', 'Requests', 'kB', 'Main thread', 'Answers in the next frame', 'Guest shown after'], rows);
}

function formatFirstPaint(firstPaint) {
  const rows = Object.entries(firstPaint)
    .filter((entry) => !isLauncher(entry))
    .map(([title, samples]) => {
      const all = (key) => samples.map((sample) => sample[key]);
      const most = (key) => Math.max(...all(key));
      const shifts = `${most('shifts')} (${most('shiftScore').toFixed(2)})`;
      return [
        title,
        withSpread(all('time')),
        `${most('loads')}`,
        shifts,
        withSpread(all('busy')),
        withSpread(all('longest')),
      ];
    });
  return table(['Setup', 'Shown after', 'Loads', 'Shifts (score)', 'Main thread', 'Longest task'], rows);
}

function formatPageCosts({ layouts, watcher }) {
  if (!layouts) return '';
  const rows = Object.entries(layouts).map(([layout, libraries]) => [
    layout,
    ...Object.values(libraries).flatMap((samples) =>
      ['longest', 'total'].map((key) => withSpread(samples.map((sample) => sample[key]))),
    ),
  ]);
  const header = ['10,000 elements', 'xdm-sdk, longest', 'in all', 'iframe-resizer, longest', 'in all'];
  return `${table(header, rows)}\n\nWatching for containers takes ${withSpread(watcher)} of each second.`;
}

function formatGuestCpu(works) {
  const ratios = Object.values(works).map((samples) => median(samples[US]) / median(samples['iframe-resizer']));
  const rows = Object.entries(works).map(([title, samples], index) => [
    title,
    ...Object.values(samples).map(withSpread),
    ratios[index].toFixed(2),
  ]);
  return table(['Change', US, 'iframe-resizer', 'Ratio'], rows);
}

const formatSizes = (sizes) =>
  table(
    ['Script, gzipped', 'kB'],
    sizes.map(([name, bytes]) => [name, (bytes / 1000).toFixed(1)]),
  );

/** The sections that were measured, by their marks in docs/performance.md. */
export function formatReport({ machine, firstPaint = {}, pageCosts = {}, guestCpu, calls, bursts, limits, sizes }) {
  const sections = {
    paint: formatFirstPaint(firstPaint),
    launcher: formatLaunchers(firstPaint),
    bench: calls && formatCalls(calls),
    bursts: bursts && formatBursts(bursts),
    limits: limits && formatLimits(limits),
    cpu: guestCpu && formatGuestCpu(guestCpu),
    page: formatPageCosts(pageCosts),
  };
  const measured = Object.entries(sections).filter(([, text]) => text);
  const timed = Object.fromEntries(measured.map(([mark, text]) => [mark, `${text}\n\n${machine}.`]));
  return sizes ? { ...timed, size: formatSizes(sizes) } : timed;
}

function drawPanel({ title, samples }, index) {
  const bars = CONTENDERS.filter((name) => samples[name].length)
    .map((name) => [name, median(samples[name])])
    .sort((a, b) => a[1] - b[1]);
  // One slow contender must not flatten the rest: its bar is cut short and marked.
  const longest = Math.min(bars.at(-1)[1], bars.at(-3)[1] * 1.6);
  const rows = bars.map(([name, time], row) => {
    const width = Math.max(1, Math.min(time / longest, 1) * 210);
    const y = 16 + row * 21;
    return `<text x="78" y="${y + 12}" text-anchor="end">${name}</text><rect x="86" y="${y}" width="${width.toFixed(1)}" height="15" rx="2" fill="${name === US ? '#1f7a58' : '#b9c0bb'}"/><text x="${(91 + width).toFixed(1)}" y="${y + 12}">${time > longest ? '… ' : ''}${figure(time)}</text>`;
  });
  return `<g transform="translate(${16 + (index % 2) * 380} ${30 + Math.floor(index / 2) * 220})"><text font-weight="bold" font-size="13">${title} (ms)</text>\n${rows.join('\n')}</g>`;
}

/** Replaces what stands between two `<!-- name -->` marks in docs/performance.md. */
export async function writeSection(name, text) {
  const file = 'docs/performance.md';
  const mark = `<!-- ${name} -->`;
  const [before, , after] = readFileSync(file, 'utf8').split(mark);
  writeFileSync(file, await format([before, `\n\n${text}\n\n`, after].join(mark), { parser: 'markdown' }));
}

function writeChart(races) {
  const panels = races.filter(({ channel, name }) => channel === 'frame' && name !== 'buffer').map(drawPanel);
  const frame =
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 770 450" font-family="system-ui, sans-serif" font-size="12" fill="#1d2521"><rect width="770" height="450" fill="#fff"/>';
  writeFileSync('docs/performance.svg', `${frame}\n${panels.join('\n')}\n</svg>\n`);
}

export async function writeDocs(results) {
  if (results.calls) writeChart(results.calls.races);
  for (const [mark, text] of Object.entries(formatReport(results))) await writeSection(mark, text);
}
