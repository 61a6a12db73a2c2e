import { COLOR } from "../page/palette.js";

export const EXPLORE_STYLES = `
.findings { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(16rem, 100%), 1fr));
  gap: .9rem; margin: 1.75rem 0 1.25rem; }
.finding { padding: .85rem 1rem .6rem; background: ${COLOR.wash}; border-top: 3px solid ${COLOR.axis}; }
.finding.good { border-color: ${COLOR.blue}; background: #edf4fa; }
.finding.warn { border-color: ${COLOR.orange}; background: #fdf3ea; }
.finding h2 { margin: 0; color: ${COLOR.muted}; font-size: .82rem; letter-spacing: 0; }
.finding p { margin: 0 0 .3rem; font-size: .86rem; line-height: 1.45; }
.finding .value { font-size: 1.4rem; font-weight: 600; letter-spacing: -.02em; }
kbd { font: .8rem ui-monospace, Menlo, Consolas, monospace; white-space: nowrap; }
a { color: ${COLOR.blue}; text-decoration: none; }
a:hover { text-decoration: underline; }
nav { display: flex; flex-wrap: wrap; gap: .2rem 1.1rem; font-size: .88rem; }
section { scroll-margin-top: 2.5rem; }
.share { margin-right: .6rem; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: .5rem 1.5rem; margin: 1rem 0;
  font-size: .88rem; font-weight: 500; }
.controls label { max-width: 100%; }
.controls.bar { position: sticky; top: 0; z-index: 1; margin: 2.5rem 0 -2.5rem; padding: .6rem 1rem;
  background: ${COLOR.ink}; color: #fff; }
select { max-width: min(20rem, 100%); margin-left: .3rem; padding: .3rem .4rem; background: #fff;
  border: 1px solid ${COLOR.axis}; border-radius: 4px; color: ${COLOR.ink}; font: inherit; }
[data-view] { margin-top: 1.25rem; }
[data-view] .charts { gap: 1.5rem 2rem; }
[data-view] .charts.of-2 { grid-template-columns: repeat(2, minmax(0, 1fr)); }
[data-view] .charts.of-3 { grid-template-columns: repeat(3, minmax(0, 1fr)); }
[data-view] .charts + .charts { margin-top: 1.5rem; }
[data-view] summary { margin-bottom: .75rem; }
[data-view] figure { justify-content: start; }
.chart text { fill: ${COLOR.muted}; font-size: 11.5px; }
.chart text.name { fill: ${COLOR.ink}; }
.chart [data-tip]:hover { opacity: .72; }
[data-line] { cursor: crosshair; touch-action: pan-y; user-select: none; }
.stratum { max-width: none; margin: 1.5rem 0 .75rem; padding: .2rem .6rem; background: ${COLOR.wash};
  font-weight: 600; }
.reading { overflow: hidden; white-space: nowrap; text-overflow: ellipsis; display: block; }
.reading.live { color: ${COLOR.ink}; font-variant-numeric: tabular-nums; }
#tip { position: fixed; z-index: 2; max-width: 20rem; padding: .35rem .6rem; border-radius: 4px;
  background: ${COLOR.ink}; color: #fff; font-size: .8rem; white-space: pre-line; pointer-events: none; }
#exclusions li { font-size: .9rem; }
@media screen and (max-width: 40rem) { .share { display: none; } }
@media print { nav { display: none; } .controls.bar { position: static; } }
`;
