export const STYLES = `
:root { color-scheme: light dark; --line: #8884; --dim: #6b7280; --converted: #15803d; --partial: #b45309; --skipped: #b91c1c; --failed: #7e22ce; --unchanged: #6b7280; }
@media (prefers-color-scheme: dark) { :root { --dim: #9ca3af; --converted: #4ade80; --partial: #fbbf24; --skipped: #f87171; --failed: #c084fc; --unchanged: #9ca3af; } }
body { font: 14px/1.5 system-ui, sans-serif; margin: 0 auto; max-width: 1280px; padding: 16px 24px 48px; }
h1 { font-size: 22px; margin: 8px 0 4px; }
h2 { font-size: 15px; margin: 20px 0 8px; }
p { margin: 2px 0; }
.panels { display: grid; gap: 0 28px; grid-template-columns: repeat(auto-fit, minmax(320px, 1fr)); }
.scroll { max-height: 300px; overflow: auto; border-top: 1px solid var(--line); }
table { border-collapse: collapse; width: 100%; }
td { border-bottom: 1px solid var(--line); padding: 4px 8px 4px 0; vertical-align: middle; overflow-wrap: anywhere; }
td.number { text-align: right; white-space: nowrap; width: 1%; font-variant-numeric: tabular-nums; }
td button { all: unset; cursor: pointer; color: LinkText; }
td button:hover, td button:focus-visible { text-decoration: underline; }
.bar { display: flex; height: 10px; width: 110px; border-radius: 5px; overflow: hidden; }
.bar span { background: currentColor; }
.converted { color: var(--converted); } .partial, .warning { color: var(--partial); } .skipped, .blocker { color: var(--skipped); }
.failed { color: var(--failed); } .unchanged, .info, .dim, output { color: var(--dim); }
form { display: flex; flex-wrap: wrap; gap: 8px; align-items: center; margin-bottom: 8px; }
input, select, form button, #more { font: inherit; padding: 4px 8px; }
input { flex: 1; min-width: 220px; }
#more { margin-top: 12px; }
details { border-top: 1px solid var(--line); }
summary { cursor: pointer; padding: 5px 0; overflow-wrap: anywhere; }
summary .status { display: inline-block; width: 80px; font-weight: 600; }
summary .dim { margin-left: 12px; }
.finding { margin: 4px 0 10px 16px; }
pre { margin: 8px 0 12px 16px; overflow-x: auto; border: 1px solid var(--line); border-radius: 4px; font: 12px/1.45 ui-monospace, monospace; tab-size: 4; }
pre span { display: block; padding: 0 8px; min-height: 1.45em; }
.added { background: #22c55e26; } .removed { background: #ef444426; }
`
