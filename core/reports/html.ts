// Self-contained HTML reports: no script, no outside file. Plain strings are always escaped, so
// users' text stays text; only `Markup` passes through.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'object') return content.map(render).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template tag that escapes what it interpolates. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, i) => text + render(values[i - 1]) + part));
}

export function section(heading: string, ...body: Content[]): Markup {
  return markup`<section><h2>${heading}</h2>${body}</section>\n`;
}

export function paragraph(...text: Content[]): Markup {
  return markup`<p>${text}</p>\n`;
}

export function figure(drawing: Content, caption: Content): Markup {
  return markup`<figure>${drawing}<figcaption>${caption}</figcaption></figure>\n`;
}

/** The first cell of each row is its heading; the others are set to the right, as numbers. */
export function table(content: { caption: Content; head: Content[]; rows: Content[][] }): Markup {
  const head = content.head.map((cell) => markup`<th scope="col">${cell}</th>`);
  const rows = content.rows.map(([name, ...cells]) => {
    const values = cells.map((cell) => markup`<td>${cell}</td>`);
    return markup`<tr><th scope="row">${name}</th>${values}</tr>\n`;
  });
  return markup`<table><caption>${content.caption}</caption>
<thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>\n`;
}

const STYLE = new Markup(`
body { margin: 0; background: #fff; color: #1c2430; font: 16px/1.55 system-ui, sans-serif; }
main { max-width: 60rem; margin: 0 auto; padding: 2.5rem 1.5rem 4rem; }
h1 { margin: 0 0 0.5rem; font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 2.5rem 0 0.5rem; padding-top: 1rem; border-top: 1px solid #d9dee6; font-size: 1.3rem; }
p { max-width: 48rem; }
.lead { color: #4a5568; font-size: 1.1rem; }
figure { margin: 1.5rem 0; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption, caption { color: #4a5568; font-size: 0.9rem; text-align: left; }
figcaption { max-width: 48rem; margin-top: 0.5rem; }
caption { padding-bottom: 0.5rem; }
table { width: 100%; margin: 1.5rem 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.35rem 0.7rem; border-bottom: 1px solid #d9dee6; text-align: right; }
th:first-child { padding-left: 0; text-align: left; }
thead th { border-bottom: 2px solid #8792a2; vertical-align: bottom; font-size: 0.9rem; }
tbody th { font-weight: 400; }
code { font-size: 0.9em; }
`);

/** The text of a whole HTML file. */
export function reportPage(page: { title: string; lead: Content; body: Content }): string {
  return markup`<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${page.title}</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>${page.title}</h1>
<p class="lead">${page.lead}</p>
${page.body}
</main></body>
</html>
`.source;
}
