import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { rankCauses } from './causes.js'
import type { PageData } from './html/page-data.js'
import { STYLES } from './html/stylesheet.js'
import { HOW_TO_ANSWER, wordQuestions, wordTrusted } from './question-wording.js'
import { checkLine, formsLine, nextStep, specsAtRisk, type Presentation } from './summary.js'

/** The modules of the page's script, each after those that it imports. */
const MODULES = ['elements', 'highlight', 'diff-view', 'progress-view', 'file-view', 'question-view', 'page']

const MAX_QUESTIONS = 100

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`

const pageScript = (): string =>
  MODULES.map((name) =>
    readFileSync(new URL(`html/${name}.js`, import.meta.url), 'utf8').replace(/^import .*\n/gm, ''),
  ).join('\n')

/** One page that needs no network. The report is data in it, and the page's script only ever sets text. */
export function formatHtml(presentation: Presentation): string {
  const { report, diffOf, mode, projectName, date } = presentation
  const next = nextStep(presentation)
  const forms = formsLine(report.components)
  const data: PageData = {
    projectName,
    date: date.toISOString().slice(0, 10),
    isWritten: mode === 'write',
    notes: [...(report.check ? [checkLine(report.check)] : []), ...report.notices, ...(next ? [`Next: ${next}`] : [])],
    files: report.files.map((file) => ({ ...file, diff: diffOf(file.path) })),
    forms: forms && `${forms} Plain is one block with no \`getCurrentInstance\`, \`defineExpose\` or new \`unref\`.`,
    causes: rankCauses(report.files),
    questions: { ...wordQuestions(report, MAX_QUESTIONS), howToAnswer: HOW_TO_ANSWER },
    trusted: wordTrusted(report),
    specsAtRisk: specsAtRisk(report),
  }
  const script = pageScript()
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
<header>
<h1 id="project"></h1>
<p id="run" class="dim"></p>
<noscript>This page needs JavaScript.</noscript>
<div id="overall"></div>
<ul id="legend"></ul>
<p id="forms"></p>
<div id="notes"></div>
</header>
<main>
<div class="panels">
<section><h2>Lines to fix by hand, the most useful first</h2><div class="scroll"><table id="causes"></table></div></section>
<section><h2>Progress by folder</h2><div class="scroll" id="folders"></div></section>
</div>
<section hidden><h2>Questions, the widest first</h2><div id="questions"></div></section>
<section hidden><h2>Taken on trust</h2><div class="scroll" id="trusted"></div></section>
<section hidden><h2>Specs at risk</h2><div class="scroll" id="specs"></div></section>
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
