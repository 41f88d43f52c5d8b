export const STYLES = `
:root { color-scheme: light dark; --line: #8884; --dim: #626b79; --link: #1d4ed8; --converted: #15803d; --partial: #b45309; --skipped: #b91c1c; --failed: #7e22ce; --unchanged: #0e7490; --keyword: #a21caf; --string: #0f766e; --literal: #b45309; --call: #1d4ed8; }
@media (prefers-color-scheme: dark) { :root { --dim: #9ca3af; --link: #93c5fd; --converted: #4ade80; --partial: #fbbf24; --skipped: #f87171; --failed: #c084fc; --unchanged: #38bdf8; --keyword: #f0abfc; --string: #5eead4; --literal: #fcd34d; --call: #93c5fd; } }
body { font: 14px/1.5 system-ui, sans-serif; margin: 0 auto; max-width: 1440px; padding: 16px clamp(12px, 3vw, 32px) 48px; }
h1 { font-size: 24px; margin: 8px 0 0; overflow-wrap: anywhere; }
h2 { font-size: 16px; margin: 24px 0 8px; }
p { margin: 2px 0; overflow-wrap: anywhere; }
code { font: 0.92em ui-monospace, monospace; background: #8882; border-radius: 3px; padding: 0 3px; }
.headline { margin: 12px 0 6px; } .headline strong { font-size: 22px; margin-right: 4px; }
.bar { display: flex; height: 8px; border-radius: 4px; overflow: hidden; background: var(--line); }
.bar span, .dot { background: currentColor; }
#overall .bar { height: 16px; border-radius: 8px; }
#legend { display: flex; flex-wrap: wrap; gap: 2px 20px; list-style: none; margin: 8px 0; padding: 0; }
.dot { display: inline-block; width: 10px; height: 10px; border-radius: 5px; margin-right: 6px; }
.panels { display: grid; gap: 0 32px; grid-template-columns: minmax(0, 1fr); }
.scroll { max-height: 360px; overflow: auto; border-top: 1px solid var(--line); }
ol { margin: 6px 0; padding-left: 32px; } ol li { padding: 4px 0; }
table { border-collapse: collapse; width: 100%; }
td, th { border-bottom: 1px solid var(--line); padding: 4px 10px 4px 0; text-align: left; vertical-align: top; }
th { color: var(--dim); font-weight: 400; }
.number { text-align: right; white-space: nowrap; width: 1%; font-variant-numeric: tabular-nums; }
.link { all: unset; cursor: pointer; color: var(--link); overflow-wrap: anywhere; }
.link:hover, .link:focus-visible { text-decoration: underline; }
summary { cursor: pointer; list-style: none; }
summary::before, .leaf::before { content: '\\25B8'; flex: none; width: 14px; color: var(--dim); }
.leaf::before { content: ''; }
details[open] > summary::before { content: '\\25BE'; }
.folder { display: flex; align-items: center; padding: 3px 8px 3px 0; border-bottom: 1px solid var(--line); }
.folder .bar { flex: none; width: clamp(56px, 9vw, 120px); margin-left: auto; }
.folder .link { margin-right: 8px; }
.count { flex: none; width: 84px; text-align: right; font-variant-numeric: tabular-nums; }
#folders details > :not(summary) { margin-left: 14px; }
.converted { color: var(--converted); } .partial, .warning { color: var(--partial); } .skipped, .blocker { color: var(--skipped); }
.failed { color: var(--failed); } .unchanged { color: var(--unchanged); } .info, .dim, output, .comment { color: var(--dim); }
form { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin-bottom: 8px; }
input, select, form button, #more { font: inherit; padding: 4px 8px; }
input { flex: 1; min-width: 200px; }
#more { margin-top: 12px; }
#files > details { border-top: 1px solid var(--line); }
.file { display: flex; padding: 5px 0; }
.status { flex: none; width: 112px; font-weight: 600; white-space: nowrap; }
.path { min-width: 0; overflow-wrap: anywhere; } .path .dim { display: inline-block; margin-left: 12px; }
.finding { margin: 4px 0 10px 14px; }
.diff { margin: 8px 0 12px; border: 1px solid var(--line); border-radius: 4px; font: 12px/1.5 ui-monospace, monospace; tab-size: 4; }
.hunk { display: grid; grid-template-columns: minmax(0, 1fr); }
.hunk + .hunk { border-top: 1px dashed var(--dim); }
.twin { display: none; }
.line { position: relative; min-height: 1.5em; padding: 0 8px 0 60px; white-space: pre-wrap; overflow-wrap: anywhere; }
.line::before { content: attr(data-line) '  '; position: absolute; left: 0; width: 54px; text-align: right; white-space: pre; color: var(--dim); }
.added { background: #22c55e26; } .added::before { content: attr(data-line) ' +'; }
.removed { background: #ef444426; } .removed::before { content: attr(data-line) ' -'; }
.keyword, .tag { color: var(--keyword); } .string { color: var(--string); } .literal { color: var(--literal); } .call { color: var(--call); }
@media (min-width: 960px) {
  .panels { grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); }
  .hunk { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .hunk > :nth-child(odd) { border-right: 1px solid var(--line); }
  .twin { display: block; }
}
`
