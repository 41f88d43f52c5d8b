import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { CATALOGUE } from '../findings/catalogue.js'
import type { PageData } from './html/page.js'
import { STYLES } from './html/stylesheet.js'
import { checkLine, rankBlockers, rankMixins, totalsLine, type Presentation } from './summary.js'

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

/** One page that needs no network. The report is data in it, and the page's script only ever sets text. */
export function formatHtml(presentation: Presentation): string {
  const { report, diffOf } = presentation
  const data: PageData = {
    totals: [`${totalsLine(presentation)}.`, ...(report.check ? [checkLine(report.check)] : []), ...report.notices],
    files: report.files.map((file) => ({ ...file, diff: diffOf(file.path) })),
    blockers: rankBlockers(report).map(([code, count]) => ({ code, count, title: CATALOGUE[code].title })),
    mixins: rankMixins(report).map(([path, count]) => ({ path, count })),
  }
  const script = readFileSync(new URL('html/page.js', import.meta.url), 'utf8')
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(STYLES)}; script-src ${hashOf(script)}">
<title>vue-setupify report</title>
<style>${STYLES}</style>
</head>
<body>
<header><h1>vue-setupify report</h1><div id="totals"></div><noscript>This page needs JavaScript.</noscript></header>
<main>
<div class="panels">
<section><h2>Progress by folder</h2><div class="scroll"><table id="folders"></table></div></section>
<section><h2>Blockers, by files held back</h2><div class="scroll"><table id="blockers"></table></div></section>
<section><h2>Mixins that would unblock most</h2><div class="scroll"><table id="mixins"></table></div></section>
</div>
<section>
<h2>Files</h2>
<form id="filters">
<input id="search" type="search" placeholder="Filter by path or message" aria-label="Filter by path or message">
<select id="status" aria-label="Status"><option value="">Any status</option></select>
<select id="code" aria-label="Finding"><option value="">Any finding</option></select>
<button type="reset">Clear</button>
<output id="count"></output>
</form>
<div id="files"></div>
<button id="more" type="button">Show more</button>
</section>
</main>
<script id="data" type="application/json">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script type="module">${script}</script>
</body>
</html>
`
}
